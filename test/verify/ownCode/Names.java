import com.sun.source.tree.*;
import com.sun.source.util.*;
import java.nio.file.*;
import java.util.*;
import javax.lang.model.element.*;
import javax.tools.*;

/** Compiles a module of the JDK from FOLDER/src into FOLDER/out, and prints what javac says that each name means. */
class Names extends TreePathScanner<Void, JavacTask> {
    public static void main(String[] args) throws Exception {
        Path sources = Path.of(args[0], "src", args[1]);
        JavaCompiler javac = ToolProvider.getSystemJavaCompiler();
        StandardJavaFileManager files = javac.getStandardFileManager(null, null, null);
        List<Path> paths = Files.walk(sources).filter(it -> it.toString().matches(".*(?<!-info)\\.java")).toList();
        List<String> flags = List.of("--patch-module", args[1] + "=" + sources, "-d", args[0] + "/out", "-nowarn");
        JavacTask task = (JavacTask) javac.getTask(null, files, null, flags, null, files.getJavaFileObjectsFromPaths(paths));
        Iterable<? extends CompilationUnitTree> units = task.parse();
        task.analyze();
        for (CompilationUnitTree unit : units) new Names().scan(unit, task);
        task.generate();
    }

    @Override
    public Void visitIdentifier(IdentifierTree tree, JavacTask task) {
        return print(tree.getName(), task);
    }

    @Override
    public Void visitMemberSelect(MemberSelectTree tree, JavacTask task) {
        print(tree.getIdentifier(), task);
        return super.visitMemberSelect(tree, task);
    }

    @Override
    public Void visitMemberReference(MemberReferenceTree tree, JavacTask task) {
        print(tree.getName(), task);
        return super.visitMemberReference(tree, task);
    }

    /** The file, the offset, the name, its meaning, and another: after `new` the constructor, or what a record leaves unwritten. */
    private Void print(Name name, JavacTask task) {
        Trees trees = Trees.instance(task);
        TreePath path = getCurrentPath();
        long end = trees.getSourcePositions().getEndPosition(path.getCompilationUnit(), path.getLeaf());
        TreePath parent = path.getParentPath();
        if (parent.getLeaf() instanceof ParameterizedTypeTree) parent = parent.getParentPath();
        String other = parent.getLeaf() instanceof NewClassTree ? describe(trees.getElement(parent), task) : "";
        String file = path.getCompilationUnit().getSourceFile().getName();
        Element element = trees.getElement(path);
        String meaning = describe(element, task);
        if (element instanceof ExecutableElement && element.getEnclosingElement().getKind() == ElementKind.RECORD
                && other.isEmpty() && trees.getTree(element) == null)
            other = meaning.replaceFirst(".*#", "java.lang.Record#");
        if (end >= 0) System.out.println(String.join("\t", file, "" + (end - name.length()), name, meaning, other));
        return null;
    }

    private static String describe(Element element, JavacTask task) {
        if (element instanceof TypeElement type) return task.getElements().getBinaryName(type).toString();
        if (element == null || element instanceof TypeParameterElement) return "";
        if (!(element.getEnclosingElement() instanceof TypeElement owner)) return "";
        String member = describe(owner, task) + "#" + element.getSimpleName();
        if (!(element instanceof ExecutableElement method)) return member;
        StringJoiner parameters = new StringJoiner(",", member + "(", ")");
        for (VariableElement parameter : method.getParameters()) {
            String type = task.getTypes().erasure(parameter.asType()).toString();
            parameters.add(type.replace("...", "[]").replaceAll("@\\S+ |.*\\.", ""));
        }
        return parameters.toString();
    }
}
