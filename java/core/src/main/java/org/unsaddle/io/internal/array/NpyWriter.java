package org.unsaddle.io.internal.array;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;

/** Writes float64 arrays as NumPy does, with a version 1 header. */
public final class NpyWriter {
  private static final int HEADER = 128;
  private static final int BLOCK = 1 << 16;

  private NpyWriter() {}

  /** Writes a flat array. */
  public static void write(OutputStream out, double[] values) throws IOException {
    write(out, values.length + ",", values);
  }

  /** Writes a matrix. */
  public static void write(OutputStream out, double[][] rows) throws IOException {
    int columns = rows.length == 0 ? 0 : rows[0].length;
    if (Arrays.stream(rows).anyMatch(row -> row.length != columns)) {
      throw new IllegalArgumentException("The rows of a matrix must all have one length.");
    }
    write(out, rows.length + ", " + columns, rows);
  }

  private static void write(OutputStream out, String shape, double[]... parts) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(BLOCK).order(ByteOrder.LITTLE_ENDIAN);
    bytes.put((NpyHeader.MAGIC + "\1\0").getBytes(StandardCharsets.ISO_8859_1));
    int length = HEADER - bytes.position() - Short.BYTES;
    String fields = "{'descr': '<f8', 'fortran_order': False, 'shape': (" + shape + "), }";
    String padded = fields + " ".repeat(length - fields.length() - 1) + "\n";
    bytes.putShort((short) length).put(padded.getBytes(StandardCharsets.ISO_8859_1));
    for (double[] part : parts) {
      for (int done = 0; done < part.length; ) {
        if (!bytes.hasRemaining()) {
          out.write(bytes.array());
          bytes.clear();
        }
        int count = Math.min(bytes.remaining() / Double.BYTES, part.length - done);
        bytes.asDoubleBuffer().put(part, done, count);
        bytes.position(bytes.position() + count * Double.BYTES);
        done += count;
      }
    }
    out.write(bytes.array(), 0, bytes.position());
  }
}
