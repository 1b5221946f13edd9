package org.unsaddle.spark.internal.read;

import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.unsaddle.spark.Sparks;

class PieceTest {
  @BeforeAll
  static void check() {
    Sparks.assumeSupportedJdk();
  }

  @Test
  void everyCutGivesEachLineOnceWithItsNumber(@TempDir Path folder) throws IOException {
    String text = "a\n\nbb\r\nccccccccc\rdd\n\r\ne";
    Configuration hadoop = new Configuration();
    List<DataFile> files =
        DataFile.list(Files.writeString(folder.resolve("f"), text).toString(), hadoop);
    for (int partitions = 1; partitions < 2 * text.length(); partitions++) {
      StringBuilder read = new StringBuilder();
      for (Piece piece : Piece.byBytes(files, partitions).stream().flatMap(List::stream).toList()) {
        try (FSDataInputStream in = piece.file().open(hadoop);
            FSDataInputStream again = piece.file().open(hadoop)) {
          LineRange range = new LineRange(in, piece.from(), piece.to());
          String lines = new String(range.readAllBytes(), StandardCharsets.UTF_8);
          if (!lines.isEmpty()) {
            assertEquals(read.toString().lines().count(), range.linesBefore(again));
          }
          read.append(lines);
        }
      }
      assertEquals(text, read.toString());
    }
  }

  @Test
  void sharesOfAWholeFileAreDisjointAndEven() {
    List<DataFile> files = List.of(new DataFile("f", Path.of("f").toUri(), 100));
    int[] counts = new int[7];
    List<List<Piece>> shares = Piece.byFiles(files, counts.length);
    for (int row = 0; row < 7000; row++) {
      int takers = 0;
      for (int p = 0; p < counts.length; p++) {
        if (shares.get(p).get(0).keeps(row)) {
          takers++;
          counts[p]++;
        }
      }
      assertEquals(1, takers);
    }
    for (int count : counts) {
      assertEquals(1000, count, 5);
    }
  }
}
