// Reads the active editor and its tabs.
import type { Locator, Page } from 'playwright-core';
import { eventually } from './eventually';

export interface Selection {
  /** The caret's position as the status bar shows it, from 1. */
  readonly line: number;
  readonly column: number;
  readonly length: number;
}

export class Editor {
  readonly element: Locator;

  constructor(private readonly page: Page) {
    this.element = page.locator('.part.editor .editor-group-container.active');
  }

  tabs(): Promise<string[]> {
    return this.element.locator('.tab .label-name').allInnerTexts();
  }

  activeTab(): Promise<string> {
    return this.element.locator('.tab.active .label-name').innerText();
  }

  async waitForFocus(): Promise<void> {
    await this.element.locator('.monaco-editor.focused').first().waitFor();
  }

  /** The lines on screen. */
  async text(): Promise<string> {
    const lines = await this.element
      .locator('.view-lines > .view-line')
      .evaluateAll((elements) =>
        elements.map((line) => ({ top: line.getBoundingClientRect().top, text: line.textContent })),
      );
    return lines
      .sort((a, b) => a.top - b.top)
      .map((line) => line.text?.replaceAll('\u00a0', ' '))
      .join('\n');
  }

  /** A tab changes before its editor has the text, so wait for this and not for the tab. */
  waitForText(expected: string | RegExp): Promise<string> {
    return eventually(async () => {
      const text = await this.text();
      if (typeof expected === 'string' ? text.includes(expected) : expected.test(text)) return text;
      throw new Error(`expected ${String(expected)} in the editor, which shows:\n${text}`);
    });
  }

  /** VS Code draws a link anew when the key goes down over it, so the click goes to its place, not to its element. */
  async followLink(text: string): Promise<void> {
    const { mouse, keyboard } = this.page;
    const link = this.element.locator('.detected-link', { hasText: text });
    const { x, y, width, height } = await eventually(async () => {
      const box = await link.boundingBox();
      if (!box) throw new Error(`the link "${text}" is not on screen`);
      return box;
    });
    await keyboard.down('ControlOrMeta');
    await mouse.move(x + width / 2, y + height / 2, { steps: 3 });
    await this.element.locator('.detected-link-active').first().waitFor();
    await mouse.down();
    await mouse.up();
    await keyboard.up('ControlOrMeta');
  }

  language(): Promise<string> {
    return this.status('mode');
  }

  async selection(): Promise<Selection> {
    const [line, column, length = 0] = ((await this.status('selection')).match(/\d+/g) ?? []).map(Number);
    return { line, column, length };
  }

  private async status(item: string): Promise<string> {
    return (await this.page.locator(`[id="status.editor.${item}"]`).innerText()).trim();
  }
}
