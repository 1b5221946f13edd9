package org.unsaddle.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.unsaddle.io.Fixtures.gzip;
import static org.unsaddle.io.Fixtures.latin;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.Backend;

class LimitsTest extends FileTest {
  private static final String MARKET = "%%MatrixMarket matrix ";

  @Test
  void aHeaderThatClaimsMoreThanTheFileHoldsIsRefused() throws IOException {
    for (byte[] header :
        List.of(
            Fixtures.npy("65536, 65536"),
            Fixtures.idx(8, new byte[0], 65536, 65536),
            Fixtures.idx(8, new byte[0], -1, -1, -1),
            latin(MARKET + "array real general\n65536 65536\n"),
            latin(MARKET + "coordinate real general\n65536 65536 4294967296\n"))) {
      for (byte[] content : List.of(header, gzip(header))) {
        assertRefused(() -> DataFiles.readMatrix(file(content)), 0, "claims", "GiB", " bytes");
      }
    }
  }

  @Test
  void aSizeThatNoEntriesBackIsRefused() {
    Path file = file(MARKET + "coordinate real general\n1000000000 5 1\n1 1 1\n");
    assertRefused(() -> DataFiles.readMatrix(file), 0, "more rows than entries");
  }

  @Test
  void anArchiveMayNotExpandWithoutBound() throws IOException {
    byte[][] streams = new byte[1000][];
    Arrays.fill(streams, gzip(latin("1 1:1" + " ".repeat(1 << 20) + "\n")));
    assertRefused(
        () -> DataFiles.readMatrix(file(Fixtures.join(streams))), 0, "500 times its size");
  }

  @Test
  void aCompressedArrayMayBeAllZeros() throws IOException {
    Path blank = file(gzip(Fixtures.idx(8, new byte[40 << 20], 40 << 10, 1 << 10)));
    try (Rows rows = DataFiles.readMatrix(blank)) {
      assertEquals(40 << 10, rows.rows());
    }
  }

  @Test
  void aLineMayNotHaveCellsWithoutBound() {
    assertRefused("1,".repeat(2_100_000), 1, "2,097,152 cells");
  }

  @Test
  @Tag("slow")
  void aLineMayNotBeEndless() {
    for (String start : List.of("1 1:1\n1 1:", "a,b\n1,", "a,b\n1,\"")) {
      assertRefused(start + "1".repeat(70 << 20), 2, "67,108,864 characters");
    }
  }

  @Test
  void dataThatCannotFitIsRefusedWithWhatItNeeds() throws Exception {
    Path wide = file("1 1000000000:1\n");
    Path announced = file(Fixtures.idx(9, new byte[40 << 20], 40 << 10, 1 << 10));
    Path inPlace = file(Fixtures.idx(8, new byte[40 << 20], 40 << 10, 1 << 10));
    Path growing = file("1 1:.1 2:.1 3:.1 4:.1 5:.1 6:.1 7:.1 8:.1 9:.1\n".repeat(600_000));
    String java = Path.of(System.getProperty("java.home"), "bin", "java").toString();
    Process process =
        new ProcessBuilder(
                java,
                "-Xmx32m",
                "-cp",
                System.getProperty("java.class.path"),
                Reading.class.getName(),
                wide.toString(),
                announced.toString(),
                inPlace.toString(),
                growing.toString())
            .redirectErrorStream(true)
            .start();
    String output = new String(process.getInputStream().readAllBytes(), StandardCharsets.UTF_8);
    assertEquals(0, process.waitFor(), output);
    assertEquals(
        3,
        output
            .lines()
            .filter(line -> line.matches(".*would need .*iB of memory, and there is .*"))
            .count(),
        output);
    assertTrue(output.contains("judged by the part read so far"), output);
    assertTrue(output.contains("is used in place") && !output.contains(inPlace + ":"), output);
  }

  /** Reads files on the Java heap, and prints each refusal. */
  static final class Reading {
    private Reading() {}

    public static void main(String[] files) {
      for (String file : files) {
        try {
          DataFiles.readMatrix(Path.of(file), ReadOptions.defaults().withBackend(Backend.JAVA))
              .close();
        } catch (InputException refusal) {
          System.out.println(refusal.getMessage());
        }
      }
    }
  }
}
