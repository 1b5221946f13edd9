package org.unsaddle.io;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.unsaddle.io.Fixtures.idx;
import static org.unsaddle.io.Fixtures.items;
import static org.unsaddle.io.Fixtures.npy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.unsaddle.data.Dataset;
import org.unsaddle.testing.TestFiles;

class ArrayTest extends FileTest {
  @ParameterizedTest
  @CsvSource({
    "<f8,0.1",
    ">f8,-0.1",
    "<f4,-0.5",
    ">f4,0.5",
    "|i1,-128",
    "|u1,255",
    "<i2,-300",
    ">u2,65535",
    ">i4,-70000",
    "<u4,4294967295",
    "<i8,-1e15",
    ">u8,1e15",
    "|b1,1"
  })
  void everyTypeOrderAndVersionGivesTheValues(String type, double last) {
    double[][] expected = {{1, 2, 3}, {4, 5, last}};
    for (int version = 1; version <= 3; version++) {
      assertRows(
          expected,
          DataFiles.readMatrix(
              file(npy(version, type, false, "2, 3", items(type, 1, 2, 3, 4, 5, last)))));
      assertRows(
          expected,
          DataFiles.readMatrix(
              file(npy(version, type, true, "2, 3", items(type, 1, 4, 2, 5, 3, last)))));
    }
  }

  @Test
  void halvesAndTheLargestIntegersAreRead() {
    byte[] halves = items("<u2", 0x3C00, 0xC100, 0x0001, 0x7BFF);
    assertArrayEquals(
        new double[] {1, -2.5, 0x1p-24, 65504},
        DataFiles.readVector(file(npy(1, "<f2", false, "4,", halves))));
    assertArrayEquals(
        new double[] {0x1p64},
        DataFiles.readVector(file(npy(1, "<u8", false, "", items("<i8", -1)))));
  }

  @Test
  void axesInFortranOrderAreFlattenedAsInC() {
    byte[] data = items("<f8", 0, 6, 3, 9, 1, 7, 4, 10, 2, 8, 5, 11);
    assertRows(
        new double[][] {{0, 1, 2, 3, 4, 5}, {6, 7, 8, 9, 10, 11}},
        DataFiles.readMatrix(file(npy(1, "<f8", true, "2, 2, 3", data))));
  }

  @Test
  void whatCannotBeDataIsRefusedWithItsCause() {
    assertUnreadable(npy(1, "|O", false, "2,", new byte[40]), "pickled");
    assertUnreadable(npy(1, "<c16", false, "1,", new byte[16]), "complex");
    assertUnreadable(npy(1, "<U1", false, "1,", new byte[4]), "text");
    assertUnreadable(npy(4, "<f8", false, "1,", new byte[8]), "version 4");
    assertUnreadable(npy("2, 2", 1, 2, Double.NaN, 4), "row 2, column 1 is NaN");
    assertUnreadable(npy("0, 2"), "empty");
    assertUnreadable(npy("-1, 2"), "shape");
    assertUnreadable(npy("2, 2", 1, 2, 3), "cut off");
    assertUnreadable(npy("2,", 1, 2, 3), "more data");
    assertUnreadable(Arrays.copyOf(npy("2,", 1, 2), 20), "cut off");
    assertUnreadable(idx(8, new byte[7], 2, 2, 2), "cut off");
  }

  @Test
  void imagesAreFlattenedAndDividedBy255() {
    Path images = file(idx(8, items("|u1", 0, 51, 102, 255, 1, 2, 3, 4), 2, 2, 2));
    Path labels = file(idx(8, new byte[] {7, 3}, 2));
    Dataset data = DataFiles.readDataset(images, options.withLabels(labels));
    assertArrayEquals(new double[] {0, 0.2, 0.4, 1}, data.rows().row(0));
    assertEquals(8, data.rows().storedBytes());
    assertEquals(List.of("7", "3"), texts(data.labels()));
    assertRows(
        new double[][] {{-1.5, 300}},
        DataFiles.readMatrix(file(idx(0x0D, items(">f4", -1.5, 300), 1, 2))));
    assertRefused(
        () -> DataFiles.readDataset(labels, options.withLabels(images)), 0, "holds labels");
  }

  @Test
  void labelsComeFromAnotherFileOfTheSameLength() {
    Path data = file(npy("2, 1", 5, 6));
    Path words = file(npy(1, "<U3", false, "2,", "yesno\0".getBytes(Charset.forName("UTF-32LE"))));
    assertEquals(
        List.of("yes", "no"),
        texts(DataFiles.readDataset(data, options.withLabels(words)).labels()));
    assertRefused(() -> DataFiles.readDataset(data), 0, "--labels");
    assertRefused(
        () -> DataFiles.readDataset(data, options.withLabels(file(npy("3,", 1, 2, 3)))),
        0,
        "3 labels",
        "2 rows");
    assertRefused(
        () -> DataFiles.readDataset(data, options.withLabels(file(npy("2, 2", 1, 0, 0, 1)))),
        0,
        "2 x 2");
  }

  @Test
  void theSampleImagesMatchTheirPublishedStart() {
    ReadOptions labelled = options.withLabels(TestFiles.sample("fashion-labels-idx1-ubyte.gz"));
    try (Dataset data =
        DataFiles.readDataset(TestFiles.sample("fashion-images-idx3-ubyte.gz"), labelled)) {
      assertEquals(3000L * 784, data.rows().storedBytes());
      assertEquals(List.of("9", "0", "0", "3", "0"), texts(data.labels()).subList(0, 5));
      assertEquals(76247, 255 * Arrays.stream(data.rows().row(0)).sum(), 1e-6);
    }
  }

  @Test
  void aPointIsWrittenAsNumPyWritesIt() throws IOException {
    Path file = folder.resolve("x.npy");
    DataFiles.writeNpy(file, new double[] {9});
    DataFiles.writeNpy(file, new double[] {1.5, -2});
    String fields = "{'descr': '<f8', 'fortran_order': False, 'shape': (2,), }";
    byte[] header = Fixtures.latin("\u0093NUMPY\1\0v\0" + fields + " ".repeat(60) + "\n");
    assertArrayEquals(Fixtures.join(header, items("<f8", 1.5, -2)), Files.readAllBytes(file));
  }

  @Test
  void aMatrixIsWrittenByRows() throws IOException {
    double[][] rows = new double[3][5000];
    Arrays.setAll(rows, i -> new Random(i).doubles(5000).toArray());
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    DataFiles.writeNpy(out, rows);
    assertRows(rows, DataFiles.readMatrix(file(out.toByteArray())));
  }

  @Test
  void aFailedWriteLeavesNothingBehind() throws IOException {
    Path occupied = Files.createDirectories(folder.resolve("x.npy").resolve("kept")).getParent();
    assertThrows(IOException.class, () -> DataFiles.writeNpy(occupied, new double[1]));
    try (Stream<Path> left = Files.list(folder)) {
      assertEquals(List.of(occupied), left.toList());
    }
  }

  @Test
  void aVectorMayBeText() {
    assertArrayEquals(new double[] {1, 2.5, 3}, DataFiles.readVector(file("1\n2.5\n3\n")));
    assertArrayEquals(new double[] {1, 2.5, 3}, DataFiles.readVector(file("1 2.5 3")));
  }

  private void assertUnreadable(byte[] content, String cause) {
    assertRefused(() -> DataFiles.readMatrix(file(content)), 0, cause);
  }
}
