package org.unsaddle.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;

/** What the tests of the readers share. Files get no extension, so only content can tell. */
abstract class FileTest {
  @TempDir Path folder;
  final List<String> warnings = new ArrayList<>();
  final ReadOptions options = ReadOptions.defaults().withWarnings(warnings::add);
  private int files;

  Path file(String text) {
    return file(text.getBytes(StandardCharsets.UTF_8));
  }

  Path file(byte[] content) {
    try {
      return Files.write(folder.resolve("file" + files++), content);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** The options for a test file, with the schema taken through its stored form. */
  ReadOptions like(TrainingData training) {
    return options.withSchema(Schema.fromJson(training.schema().toJson()));
  }

  ReadOptions predicting(TrainingData training) {
    return like(training).withLabelUse(LabelUse.OPTIONAL);
  }

  void assertWarned(String part) {
    assertTrue(warnings.stream().anyMatch(warning -> warning.contains(part)), warnings::toString);
  }

  void assertRefused(String content, int line, String... parts) {
    assertRefused(() -> DataFiles.readDataset(file(content), options), line, parts);
  }

  void assertRefused(Executable reading, int line, String... parts) {
    InputException refusal = assertThrows(InputException.class, reading);
    String message = refusal.getMessage();
    assertEquals(line, refusal.line(), message);
    assertTrue(message.startsWith(refusal.file() + (line > 0 ? ", line " + line : "") + ": "));
    for (String part : parts) {
      assertTrue(refusal.reason().contains(part), message);
    }
  }

  static double[][] dense(Rows rows) {
    return IntStream.range(0, rows.rows()).mapToObj(rows::row).toArray(double[][]::new);
  }

  static void assertRows(double[][] expected, Rows rows) {
    assertArrayEquals(expected, dense(rows));
  }

  static List<String> texts(Labels labels) {
    return IntStream.range(0, labels.size()).mapToObj(labels::text).toList();
  }
}
