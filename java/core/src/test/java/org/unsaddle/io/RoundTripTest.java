package org.unsaddle.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.Backend;

/** Whatever is written in any format, in any way, is read back to the bit. */
class RoundTripTest extends FileTest {
  static IntStream seeds() {
    return IntStream.range(0, 40);
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void smallMatrices(int seed) throws IOException {
    Random random = new Random(seed);
    assertEveryFormat(matrix(random, 1 + random.nextInt(30), 2 + random.nextInt(12)), random);
  }

  @Test
  void linesLongerThanEveryBuffer() throws IOException {
    Random random = new Random(1);
    assertEveryFormat(matrix(random, 3, 15_000), random);
  }

  @Test
  void matricesThatAreRearrangedThroughATemporaryFile() {
    int rows = 1100;
    int columns = 1000;
    double[] byColumn =
        IntStream.range(0, rows * columns)
            .mapToDouble(k -> k % rows * columns + k / rows)
            .toArray();
    Path fortran =
        file(Fixtures.npy(1, "<i4", true, rows + ", " + columns, Fixtures.items("<i4", byColumn)));
    assertArrayEquals(
        IntStream.range(0, rows * columns).asDoubleStream().toArray(),
        DataFiles.readVector(fortran));

    StringBuilder market =
        new StringBuilder("%%MatrixMarket matrix array integer symmetric\n1100 1100\n");
    double[][] expected = new double[rows][rows];
    for (int j = 0; j < rows; j++) {
      for (int i = j; i < rows; i++) {
        market.append(i + 7 * j).append('\n');
        expected[i][j] = i + 7 * j;
        expected[j][i] = i + 7 * j;
      }
    }
    assertRows(expected, DataFiles.readMatrix(file(market.toString())));
  }

  @Test
  void theLocaleDoesNotMatter() {
    Locale before = Locale.getDefault();
    Locale.setDefault(Locale.forLanguageTag("tr-TR"));
    try {
      Path file = file("%%MATRIXMARKET MATRIX COORDINATE INTEGER GENERAL\n1 1 1\n1 1 1.5\n");
      assertRows(new double[][] {{1.5}}, DataFiles.readMatrix(file));
      assertEquals(Format.LIBSVM, Format.named(Format.LIBSVM.label()));
      assertRefused("1 2147483648:1", 1, "1,073,741,824");
    } finally {
      Locale.setDefault(before);
    }
  }

  private void assertEveryFormat(double[][] matrix, Random random) throws IOException {
    double[] flat = Arrays.stream(matrix).flatMapToDouble(Arrays::stream).toArray();
    List<byte[]> contents = new ArrayList<>();
    contents.add(Fixtures.npy(matrix.length + ", " + matrix[0].length, flat));
    contents.add(Fixtures.idx(0x0E, Fixtures.items(">f8", flat), matrix.length, matrix[0].length));
    for (String text :
        List.of(libsvm(matrix, random), table(matrix, random), market(matrix, random))) {
      String ended = text.replace("\n", pick(random, "\n", "\r\n", "\r", "\n\n"));
      contents.add(
          ended.getBytes(
              random.nextInt(4) == 0 ? StandardCharsets.UTF_16 : StandardCharsets.UTF_8));
    }
    long fingerprint = Rows.of(matrix).fingerprint();
    for (byte[] content : contents) {
      Path file = file(random.nextInt(4) == 0 ? Fixtures.gzip(content) : content);
      try (Rows rows =
          DataFiles.readMatrix(
              file, options.withBackend(random.nextBoolean() ? Backend.JAVA : Backend.AUTO))) {
        assertRows(matrix, rows);
        assertEquals(fingerprint, rows.fingerprint());
      }
    }
    Path point = folder.resolve("x.npy");
    DataFiles.writeNpy(point, flat);
    assertArrayEquals(flat, DataFiles.readVector(point));
  }

  private static double[][] matrix(Random random, int rows, int columns) {
    int kinds = 2 + random.nextInt(4);
    double[][] matrix = new double[rows][columns];
    for (double[] row : matrix) {
      Arrays.setAll(
          row,
          j ->
              switch (random.nextInt(kinds)) {
                case 0 -> 0;
                case 1 -> random.nextInt(256);
                case 2 -> (float) random.nextGaussian();
                case 3 -> random.nextGaussian();
                default -> Math.scalb(random.nextGaussian(), random.nextInt(2060) - 1040);
              });
    }
    // Sparse formats show their width and base only by the entries that they hold.
    matrix[0][0] = 1;
    matrix[0][columns - 1] = 1;
    return matrix;
  }

  private static String libsvm(double[][] matrix, Random random) {
    int base = random.nextInt(2);
    StringBuilder text = new StringBuilder();
    for (double[] row : matrix) {
      List<String> entries = new ArrayList<>();
      IntStream.range(0, row.length)
          .filter(j -> row[j] != 0)
          .forEach(j -> entries.add(j + base + ":" + row[j]));
      Collections.shuffle(entries, random);
      text.append("1 ").append(String.join(pick(random, " ", "\t"), entries)).append('\n');
    }
    return text.toString();
  }

  private static String table(double[][] matrix, Random random) {
    String separator = pick(random, ",", ";", "\t", " ", "|", "::");
    String mark = separator.equals(",") ? "." : pick(random, ".", ",");
    StringBuilder text = new StringBuilder();
    if (random.nextBoolean()) {
      text.append(
          IntStream.range(0, matrix[0].length)
              .mapToObj(j -> "c" + j)
              .collect(Collectors.joining(separator, "", "\n")));
    }
    for (double[] row : matrix) {
      text.append(
          Arrays.stream(row)
              .mapToObj(value -> ("" + value).replace(".", mark))
              .collect(Collectors.joining(separator, "", "\n")));
    }
    return text.toString();
  }

  private static String market(double[][] matrix, Random random) {
    List<String> entries = new ArrayList<>();
    for (int i = 0; i < matrix.length; i++) {
      for (int j = 0; j < matrix[i].length; j++) {
        if (matrix[i][j] != 0) {
          entries.add((i + 1) + " " + (j + 1) + " " + matrix[i][j] + "\n");
        }
      }
    }
    Collections.shuffle(entries, random);
    String size = matrix.length + " " + matrix[0].length + " " + entries.size() + "\n";
    return "%%MatrixMarket matrix coordinate real general\n" + size + String.join("", entries);
  }

  private static String pick(Random random, String... choices) {
    return choices[random.nextInt(choices.length)];
  }
}
