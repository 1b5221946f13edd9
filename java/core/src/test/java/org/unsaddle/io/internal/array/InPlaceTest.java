package org.unsaddle.io.internal.array;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertNull;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.DisabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.Unsaddle;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.formula.Expr;
import org.unsaddle.formula.Formula;
import org.unsaddle.io.DataFiles;
import org.unsaddle.io.Format;
import org.unsaddle.io.InputException;
import org.unsaddle.io.internal.DiskSink;
import org.unsaddle.io.internal.ReadSettings;
import org.unsaddle.io.internal.Source;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.Engines;
import org.unsaddle.linalg.internal.rows.RowKernels;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.ValueType;
import org.unsaddle.model.Models;
import org.unsaddle.problem.Objective;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.Status;

/** Arrays that stay in their file, against copies of them, and files that change meanwhile. */
@DisabledOnOs(value = OS.WINDOWS, disabledReason = "A mapped file cannot be cut or deleted there")
class InPlaceTest {
  private static final int HEADER = 128;
  private static final int ROWS = 12_001;
  private static final int COLUMNS = 7;

  /** Sorted, which is the hardest order for samples from a disk. */
  private static final Labels LABELS =
      Labels.of(IntStream.range(0, ROWS).mapToDouble(i -> 3 * i / ROWS % 2).toArray());

  private static final List<Function<Rows, Objective>> OBJECTIVES =
      List.of(rows -> Models.classify(Dataset.of(rows, LABELS)), InPlaceTest::formula);

  @TempDir Path folder;

  private interface Change {
    void to(RandomAccessFile file) throws IOException;
  }

  private static Objective formula(Rows rows) {
    Expr w = Expr.unknown(COLUMNS, 1);
    return Formula.of(Expr.data(rows).matmul(w).sub(1).square().mean(), w);
  }

  private static byte[] header(String type, long rows, int columns) {
    String fields =
        "{'descr': '" + type + "', 'fortran_order': False, 'shape': (" + rows + ", " + columns;
    String text = NpyHeader.MAGIC + "\1\0" + (char) (HEADER - 10) + "\0" + fields + "), }";
    return (text + " ".repeat(HEADER - 1 - text.length()) + "\n")
        .getBytes(StandardCharsets.ISO_8859_1);
  }

  private Path write(String type) throws IOException {
    int size = type.charAt(2) - '0';
    ByteBuffer bytes = ByteBuffer.allocate(HEADER + ROWS * COLUMNS * size);
    bytes.order(ByteOrder.LITTLE_ENDIAN).put(header(type, ROWS, COLUMNS));
    SplittableRandom random = new SplittableRandom(0);
    for (int k = 0; k < ROWS * COLUMNS; k++) {
      double value = random.nextDouble() + 0.2 * (3 * (k / COLUMNS) / ROWS % 2);
      switch (size) {
        case 1 -> bytes.put((byte) (200 * value));
        case 4 -> bytes.putFloat((float) value);
        default -> bytes.putDouble(value);
      }
    }
    Path file = Files.write(Files.createTempFile(folder, "rows", ".npy"), bytes.array());
    return Files.setLastModifiedTime(file, FileTime.fromMillis(1_000_000_000_000L));
  }

  private static Rows inPlace(Path file) {
    return Source.read(
        file, new ReadSettings(), source -> ArrayReader.open(source, Format.NPY).rowsInPlace());
  }

  private static void change(Path path, Change change) {
    try (RandomAccessFile file = new RandomAccessFile(path.toFile(), "rw")) {
      change.to(file);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static void overwrite(Path path, long position, byte... bytes) {
    change(
        path,
        file -> {
          file.seek(position);
          file.write(bytes);
        });
  }

  private static Result solve(Objective f, Options options) {
    return Unsaddle.minimize(f, new double[f.dimension()], options);
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void theAnswerHasTheSameBitsAsInMemory(Backend backend) throws IOException {
    Options options = Options.defaults().withBackend(backend);
    for (String type : List.of("<f8", "<f4", "|u1")) {
      Path file = write(type);
      try (Rows copy = DataFiles.readMatrix(file);
          Rows rows = inPlace(file)) {
        assertEquals(copy.fingerprint(), rows.fingerprint());
        assertArrayEquals(copy.row(ROWS - 1), rows.row(ROWS - 1));
        for (Function<Rows, Objective> objective : OBJECTIVES) {
          Result result = solve(objective.apply(rows), options);
          assertTrue(result.isCertified(), result.message());
          assertArrayEquals(solve(objective.apply(copy), options).x(), result.x(), type);
        }
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void aFileThatShrinksDuringASolveIsNamed(Backend backend) throws IOException {
    for (Function<Rows, Objective> objective : OBJECTIVES) {
      Path file = write("<f8");
      try (Rows rows = inPlace(file)) {
        Options options =
            Options.defaults()
                .withBackend(backend)
                .withListener(progress -> change(file, open -> open.setLength(5000)));
        Objective f = objective.apply(rows);
        InputException error = assertThrows(InputException.class, () -> solve(f, options));
        assertEquals(file.toString(), error.file());
        assertTrue(error.reason().contains("shrank"), error.reason());
        assertThrows(InputException.class, () -> rows.row(0));
      }
    }
  }

  @ParameterizedTest
  @MethodSource(Engines.BACKENDS)
  void aChangedFileIsNeverCertifiedEvenIfItsTimeIsKept(Backend backend) throws IOException {
    for (boolean keepsTime : new boolean[] {false, true}) {
      Path file = write("<f8");
      try (Rows rows = inPlace(file)) {
        Objective f = formula(rows);
        FileTime time = Files.getLastModifiedTime(file);
        overwrite(file, HEADER + 8000, (byte) 1, (byte) 2);
        if (keepsTime) {
          Files.setLastModifiedTime(file, time);
        }
        Options options = Options.defaults().withBackend(backend);
        InputException error = assertThrows(InputException.class, () -> solve(f, options));
        assertTrue(error.reason().contains("changed"), error.reason());
      }
    }
  }

  @Test
  void theRowsOutliveTheFilesNameAndAnInterrupt() throws IOException {
    Path file = write("<f4");
    try (Rows copy = DataFiles.readMatrix(file);
        Rows rows = inPlace(file)) {
      Files.delete(file);
      Files.writeString(file, "something else");
      Objective f = formula(rows);
      Thread.currentThread().interrupt();
      assertArrayEquals(copy.row(9), rows.row(9));
      assertEquals(Status.CANCELLED, solve(f, Options.defaults()).status());
      assertTrue(Thread.interrupted());
      assertArrayEquals(
          solve(formula(copy), Options.defaults()).x(), solve(f, Options.defaults()).x());
    }
  }

  @Test
  void theFirstValueThatIsNotFiniteIsNamedAsInACopy() throws IOException {
    for (String type : List.of("<f8", "<f4")) {
      int size = type.charAt(2) - '0';
      for (int index : new int[] {100, 101, ROWS * COLUMNS - 1}) {
        Path file = write(type);
        overwrite(file, HEADER + (index + 1L) * size - 2, (byte) 0xf8, (byte) 0x7f);
        assertEquals(
            assertThrows(InputException.class, () -> DataFiles.readMatrix(file)).getMessage(),
            assertThrows(InputException.class, () -> inPlace(file)).getMessage());
      }
    }
  }

  @Test
  void whatTheKernelsCannotReadIsLeftToTheCopy() throws IOException {
    assertNull(inPlace(write(">f8")));
    assertNull(inPlace(write("<i4")));
    Path longer = write("<f8");
    change(longer, file -> file.setLength(file.length() + 8));
    assertNull(inPlace(longer));
  }

  @Test
  void rowsInATemporaryFileReadBack() throws IOException {
    Source.Parser<Rows> parser =
        source ->
            DiskSink.rows(source, 50_000, 3, (row, i) -> Arrays.setAll(row, j -> i + j / 3.0));
    try (Rows rows = Source.read(write("|u1"), new ReadSettings(), parser)) {
      for (int i : new int[] {0, 43_690, 43_691, 49_999}) {
        assertArrayEquals(new double[] {i, i + 1 / 3.0, i + 2 / 3.0}, rows.row(i));
      }
    }
  }

  @Test
  void samplesForADiskReachTheSameMinimumOnSortedRows() throws IOException {
    Path file = write("<f8");
    Source.Parser<Rows> onDisk =
        source -> {
          ArrayReader.open(source, Format.NPY);
          var content = source.rest(8L * ROWS * COLUMNS, 8);
          content.scan(1, (position, piece, worker) -> true);
          return RowsAccess.rows(RowMatrix.inPlace(content, COLUMNS, ValueType.FLOAT64, 1, false));
        };
    try (Rows copy = DataFiles.readMatrix(file);
        Rows rows = Source.read(file, new ReadSettings(), onDisk)) {
      Options options = Options.defaults().withSolver("gose-finite-sum");
      Result result = solve(OBJECTIVES.get(0).apply(rows), options);
      assertTrue(result.isCertified(), result.message());
      assertEquals(solve(OBJECTIVES.get(0).apply(copy), options).value(), result.value(), 1e-10);
    }
  }

  @Test
  @Tag("slow")
  void largeFloatsThatBytesCanHoldAreCopied() throws IOException {
    Path file = Files.write(folder.resolve("whole.npy"), header("<f8", 1 << 16, 1 << 10));
    change(file, open -> open.setLength(HEADER + (1L << 29)));
    try (Rows rows = DataFiles.readMatrix(file)) {
      assertEquals(1 << 26, rows.storedBytes());
    }
    overwrite(file, HEADER, (byte) 1);
    try (Rows rows = DataFiles.readMatrix(file)) {
      assertTrue(RowsAccess.matrix(rows).isInPlace());
    }
  }

  @Test
  @Tag("slow")
  void aFilePastTwoGigabytesStaysInPlace() throws IOException {
    int rows = 540_000;
    int columns = 4096;
    Path file = Files.write(folder.resolve("holes.npy"), header("|u1", rows, columns));
    overwrite(file, HEADER + (long) rows * columns - 1, (byte) 9);
    try (Rows read = DataFiles.readMatrix(file)) {
      RowMatrix matrix = RowsAccess.matrix(read);
      assertTrue(matrix.isInPlace());
      assertEquals(9, read.get(rows - 1, columns - 1));
      double[] ones = new double[columns];
      Arrays.fill(ones, 1);
      for (Backend backend : Engines.backends()) {
        try (Engine engine = Engine.open(backend, 1)) {
          double[] margins = new double[3];
          new RowKernels(engine, matrix)
              .multiply(ones, false, new int[] {0, rows - 2, rows - 1}, 3, margins);
          assertArrayEquals(new double[] {0, 0, 9}, margins);
        }
      }
    }
  }
}
