package org.unsaddle.store.internal;

import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.unsaddle.io.InputException;

/**
 * The checkpoint file, big-endian. Every version starts with the magic line and its number, and
 * ends with the CRC-32C of all before, so that a newer file is told from a damaged one.
 */
final class CheckpointFormat {
  private static final byte[] MAGIC = "unsaddle checkpoint\n".getBytes(StandardCharsets.US_ASCII);
  private static final int VERSION = 2;
  private static final int BLOCK = 1 << 13;

  private final DataInputStream in;
  private final long size;

  private CheckpointFormat(DataInputStream in, long size) {
    this.in = in;
    this.size = size;
  }

  static void write(Checkpoint checkpoint, OutputStream stream) throws IOException {
    CRC32C checksum = new CRC32C();
    DataOutputStream out = new DataOutputStream(new CheckedOutputStream(stream, checksum));
    out.write(MAGIC);
    out.writeInt(VERSION);
    writeText(out, checkpoint.identity().objective());
    writeText(out, checkpoint.identity().data());
    out.writeInt(checkpoint.defaults());
    out.writeInt(checkpoint.runs());
    writeNumbers(out, checkpoint.x());
    writeNumbers(out, checkpoint.reference().point());
    out.writeDouble(checkpoint.reference().value());
    out.writeDouble(checkpoint.reference().tolerance());
    out.writeInt(checkpoint.trace().size());
    for (TraceRow row : checkpoint.trace()) {
      out.writeDouble(row.seconds());
      out.writeDouble(row.passes());
      out.writeDouble(row.value());
      out.writeDouble(row.gradientNorm());
      out.writeLong(row.escapes());
    }
    out.writeInt((int) checksum.getValue());
  }

  static Checkpoint read(Path file) {
    try {
      long size = Files.size(file);
      verify(file, size);
      try (DataInputStream in = open(file)) {
        in.skipNBytes(MAGIC.length);
        int version = in.readInt();
        Faults.requireVersion(file, version, VERSION);
        return new CheckpointFormat(in, size).readBody(version);
      }
    } catch (EOFException cutOff) {
      throw damaged(file, "it ends too early");
    } catch (IOException failure) {
      throw Faults.unreadable(file, failure);
    }
  }

  private static void verify(Path file, long size) throws IOException {
    try (DataInputStream in = open(file)) {
      byte[] block = new byte[BLOCK * Double.BYTES];
      in.readFully(block, 0, MAGIC.length);
      if (!Arrays.equals(block, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
        throw damaged(file, "it does not start as a checkpoint does");
      }
      CRC32C checksum = new CRC32C();
      checksum.update(MAGIC);
      for (long left = size - MAGIC.length - Integer.BYTES; left > 0; left -= block.length) {
        int count = (int) Math.min(left, block.length);
        in.readFully(block, 0, count);
        checksum.update(block, 0, count);
      }
      if (in.readInt() != (int) checksum.getValue()) {
        throw damaged(file, "its checksum is wrong");
      }
    }
  }

  private Checkpoint readBody(int version) throws IOException {
    Identity identity = new Identity(readText(), readText());
    int defaults = version == 1 ? 1 : in.readInt();
    int runs = in.readInt();
    double[] x = readNumbers();
    ReferenceValue reference = new ReferenceValue(readNumbers(), in.readDouble(), in.readDouble());
    List<TraceRow> trace = new ArrayList<>();
    for (int rows = readCount(TraceRow.NUMBERS * Double.BYTES); rows > 0; rows--) {
      trace.add(
          new TraceRow(
              in.readDouble(), in.readDouble(), in.readDouble(), in.readDouble(), in.readLong()));
    }
    return new Checkpoint(identity, defaults, runs, x, reference, trace);
  }

  private static void writeText(DataOutputStream out, String text) throws IOException {
    byte[] bytes = text.getBytes(StandardCharsets.UTF_8);
    out.writeInt(bytes.length);
    out.write(bytes);
  }

  private String readText() throws IOException {
    return new String(in.readNBytes(readCount(1)), StandardCharsets.UTF_8);
  }

  private static void writeNumbers(DataOutputStream out, double[] numbers) throws IOException {
    out.writeInt(numbers.length);
    ByteBuffer block = ByteBuffer.allocate(BLOCK * Double.BYTES);
    for (int done = 0; done < numbers.length; ) {
      int count = Math.min(BLOCK, numbers.length - done);
      block.asDoubleBuffer().put(numbers, done, count);
      out.write(block.array(), 0, count * Double.BYTES);
      done += count;
    }
  }

  private double[] readNumbers() throws IOException {
    double[] numbers = new double[readCount(Double.BYTES)];
    ByteBuffer block = ByteBuffer.allocate(BLOCK * Double.BYTES);
    for (int done = 0; done < numbers.length; ) {
      int count = Math.min(BLOCK, numbers.length - done);
      in.readFully(block.array(), 0, count * Double.BYTES);
      block.asDoubleBuffer().get(numbers, done, count);
      done += count;
    }
    return numbers;
  }

  private int readCount(int bytesEach) throws IOException {
    int count = in.readInt();
    if (count < 0 || (long) count * bytesEach > size) {
      throw new EOFException();
    }
    return count;
  }

  private static DataInputStream open(Path file) throws IOException {
    return new DataInputStream(new BufferedInputStream(new FileInputStream(file.toFile())));
  }

  private static InputException damaged(Path file, String how) {
    return new InputException(
        file.toString(),
        0,
        "the checkpoint is damaged (" + how + "); to start afresh, use --overwrite, not --resume");
  }
}
