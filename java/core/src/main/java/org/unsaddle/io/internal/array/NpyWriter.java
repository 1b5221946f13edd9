package org.unsaddle.io.internal.array;

import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;

/** Writes a flat float64 array as NumPy does. */
public final class NpyWriter {
  private static final int HEADER = 128;
  private static final int BLOCK = 1 << 13;

  private NpyWriter() {}

  /** Writes a version 1 header and the values. */
  public static void write(OutputStream out, double[] values) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate(BLOCK * Double.BYTES).order(ByteOrder.LITTLE_ENDIAN);
    bytes.put((NpyHeader.MAGIC + "\1\0").getBytes(StandardCharsets.ISO_8859_1));
    int length = HEADER - bytes.position() - Short.BYTES;
    String fields = "{'descr': '<f8', 'fortran_order': False, 'shape': (" + values.length + ",), }";
    String padded = fields + " ".repeat(length - fields.length() - 1) + "\n";
    bytes.putShort((short) length).put(padded.getBytes(StandardCharsets.ISO_8859_1));
    out.write(bytes.array(), 0, HEADER);
    for (int done = 0; done < values.length; ) {
      int count = Math.min(BLOCK, values.length - done);
      bytes.clear().asDoubleBuffer().put(values, done, count);
      out.write(bytes.array(), 0, count * Double.BYTES);
      done += count;
    }
  }
}
