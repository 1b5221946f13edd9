package org.unsaddle.cli;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.function.IntFunction;

/** Writes tables for the tests. */
final class Tables {
  private Tables() {}

  static Path write(Path folder, String header, int rows, IntFunction<String> row)
      throws IOException {
    StringBuilder text = new StringBuilder(header).append('\n');
    for (int i = 0; i < rows; i++) {
      text.append(row.apply(i)).append('\n');
    }
    return Files.writeString(Files.createTempFile(folder, "table", ".csv"), text);
  }
}
