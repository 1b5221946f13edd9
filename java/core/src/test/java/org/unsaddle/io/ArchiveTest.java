package org.unsaddle.io;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertThrows;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.unsaddle.io.Fixtures.bzip2;
import static org.unsaddle.io.Fixtures.gzip;
import static org.unsaddle.io.Fixtures.join;
import static org.unsaddle.io.Fixtures.latin;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.FutureTask;
import org.apache.commons.compress.compressors.gzip.ExtraField;
import org.apache.commons.compress.compressors.gzip.GzipCompressorOutputStream;
import org.apache.commons.compress.compressors.gzip.GzipParameters;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

class ArchiveTest extends FileTest {
  private static final byte[] FIRST = latin("1 1:1\n1 2");
  private static final byte[] SECOND = latin(":2\n1 1:3\n");
  private static final double[][] ROWS = {{1, 0}, {0, 2}, {3, 0}};

  @Test
  void everyStreamOfAnArchiveIsRead() throws IOException {
    byte[] whole = join(FIRST, SECOND);
    for (byte[] packed :
        List.of(
            gzip(whole),
            bzip2(whole),
            gzip(gzip(whole)),
            join(gzip(FIRST), gzip(SECOND)),
            join(bzip2(FIRST), bzip2(SECOND)))) {
      assertRows(ROWS, DataFiles.readMatrix(file(packed)));
    }
  }

  @Test
  void theOptionalFieldsOfAGzipHeaderArePassedOver() throws IOException {
    GzipParameters fields = new GzipParameters();
    fields.setFileName("rows.txt");
    fields.setComment("a comment");
    fields.setHeaderCRC(true);
    fields.setExtraField(new ExtraField().addSubField("BC", new byte[300]));
    ByteArrayOutputStream packed = new ByteArrayOutputStream();
    try (OutputStream out = new GzipCompressorOutputStream(packed, fields)) {
      out.write(FIRST);
    }
    byte[] members = join(packed.toByteArray(), gzip(new byte[0]), gzip(SECOND));
    assertRows(ROWS, DataFiles.readMatrix(file(members)));
    assertRefused(() -> DataFiles.readMatrix(file(join(members, SECOND))), 0, "not gzip");
  }

  @Test
  void anArchiveThatIsCutAnywhereIsRefused() throws IOException {
    byte[] lines = latin("1,2\n3,4\n");
    for (byte[] stream : List.of(gzip(lines), bzip2(lines))) {
      byte[] packed = join(stream, stream);
      for (int length = 3; length < packed.length; length++) {
        if (length != stream.length) {
          Path cut = file(Arrays.copyOf(packed, length));
          assertRefused(() -> DataFiles.readMatrix(cut), 0, "cut off");
        }
      }
    }
  }

  @Test
  void theChecksumIsVerifiedAfterTheLastValue() throws IOException {
    byte[] packed = gzip(Fixtures.idx(8, new byte[4000], 4, 1000));
    packed[packed.length - 6] ^= 1;
    assertRefused(() -> DataFiles.readMatrix(file(packed)), 0, "damaged");
  }

  @Test
  @EnabledOnOs({OS.LINUX, OS.MAC})
  void aPipeIsRead() throws Exception {
    Path pipe = folder.resolve("pipe");
    assertEquals(0, new ProcessBuilder("mkfifo", pipe.toString()).start().waitFor());
    byte[] fortran = Fixtures.npy(1, "<f4", true, "3, 2", Fixtures.items("<f4", 1, 0, 3, 0, 2, 0));
    for (byte[] content :
        List.of(join(gzip(FIRST), gzip(SECOND)), latin("a,b\n1,0\n0,2\n3,0"), fortran)) {
      FutureTask<Path> writing = new FutureTask<>(() -> Files.write(pipe, content));
      new Thread(writing).start();
      assertRows(ROWS, DataFiles.readMatrix(pipe));
      writing.get();
    }
  }

  @Test
  void whatIsNotDataSaysWhatItIs() throws IOException {
    assertRefused(() -> DataFiles.readMatrix(folder.resolve("absent")), 0, "no such file");
    assertRefused(() -> DataFiles.readMatrix(folder), 0, "folder");
    assertRefused(() -> DataFiles.readMatrix(file(gzip(new byte[0]))), 0, "empty");
    assertRefused(() -> DataFiles.readMatrix(file(latin("\u00fd7zXZ\0\0"))), 0, "xz -d");
    assertRefused("", 0, "empty");
    assertRefused("PK\3\4....", 0, "zip");
    assertRefused("\177ELF\2\1\1\0\0\0\0\0\0\0\0\0", 1, "neither text nor");
  }

  @Test
  void progressIsReportedAndCanStopTheReading() {
    Path large = file(("1,2" + " ".repeat(1000) + "\n").repeat(9000));
    List<Double> fractions = new ArrayList<>();
    DataFiles.readMatrix(large, options.withProgress(fractions::add));
    assertTrue(
        fractions.get(0) > 0 && fractions.get(1) > fractions.get(0) && fractions.get(1) <= 1);
    ReadOptions stopping =
        options.withProgress(
            fraction -> {
              throw new CancellationException();
            });
    assertThrows(CancellationException.class, () -> DataFiles.readMatrix(large, stopping));
  }
}
