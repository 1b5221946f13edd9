package org.unsaddle.io.internal;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.BasicFileAttributes;
import java.util.function.ObjIntConsumer;
import org.unsaddle.data.Rows;
import org.unsaddle.linalg.internal.disk.OpenFile;
import org.unsaddle.linalg.internal.rows.ValueType;

/** Stores dense rows that memory cannot hold in a temporary file, which is then used in place. */
public final class DiskSink {
  private static final int BLOCK_BYTES = 1 << 20;

  private DiskSink() {}

  /** The rows that {@code filler} writes, one after another, given each one's number. */
  public static Rows rows(Source source, int rows, int columns, ObjIntConsumer<double[]> filler) {
    double bytes = (double) Double.BYTES * rows * columns;
    try {
      Path path = Files.createTempFile("unsaddle-", ".tmp");
      OpenFile file;
      try {
        if (Files.getFileStore(path).getUsableSpace() < bytes) {
          throw new IOException("there is too little space");
        }
        write(path, rows, new double[columns], filler);
        BasicFileAttributes written = Files.readAttributes(path, BasicFileAttributes.class);
        file = new OpenFile(path, written, 0, source.errors());
      } finally {
        // An open file outlives its name.
        Files.delete(path);
      }
      return InPlace.rows(source, file, columns, ValueType.FLOAT64, 1);
    } catch (IOException e) {
      throw source.error(
          "its rows take a temporary file of "
              + Words.bytes(bytes)
              + " in "
              + System.getProperty("java.io.tmpdir")
              + ", which cannot be written ("
              + e.getMessage()
              + "); -Djava.io.tmpdir names another folder");
    }
  }

  private static void write(Path path, int rows, double[] row, ObjIntConsumer<double[]> filler)
      throws IOException {
    int rowBytes = Double.BYTES * row.length;
    ByteBuffer block =
        ByteBuffer.allocate(Math.max(BLOCK_BYTES, rowBytes)).order(ByteOrder.nativeOrder());
    try (OutputStream out = Files.newOutputStream(path)) {
      for (int i = 0; i < rows; i++) {
        filler.accept(row, i);
        block.asDoubleBuffer().put(row);
        block.position(block.position() + rowBytes);
        if (block.remaining() < rowBytes || i == rows - 1) {
          out.write(block.array(), 0, block.position());
          block.clear();
        }
      }
    }
  }
}
