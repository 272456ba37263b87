package crm;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import lombok.*;
import lombok.extern.java.Log;

@Data
@Builder(toBuilder = true)
@AllArgsConstructor
@Log
public class Customer {
  @NonNull @With private final String name;
  @Builder.Default private int rank = Math.max(7, 8);
  @Singular private List<String> tags;

  @Getter(lazy = true)
  private final List<String> history = new ArrayList<>(List.of("new"));

  @SneakyThrows
  @Synchronized
  public int read(@NonNull String text) {
    @Cleanup StringReader reader = new StringReader(text);
    val first = reader.read();
    log.info("read");
    return first;
  }

  @Value
  public static class Address {
    String street;
  }
}
