package org.unsaddle.spark.internal.read;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.hadoop.fs.FSDataInputStream;

/** The whole lines of a file that start in a range of its bytes. */
final class LineRange extends InputStream {
  private final InputStream in;
  private final long start;
  private long left;
  private boolean atLineStart = true;

  LineRange(FSDataInputStream file, long from, long to) throws IOException {
    long position = Math.max(0, from - 1);
    file.seek(position);
    in = new BufferedInputStream(file);
    for (int last = from == 0 ? '\n' : 0; last != '\n' && last >= 0 && position < to; position++) {
      last = in.read();
    }
    start = position;
    left = to - position;
  }

  /** The number of lines before the range. It reads them all, and is meant for an error message. */
  long linesBefore(InputStream file) throws IOException {
    InputStream buffered = new BufferedInputStream(file);
    long lines = 0;
    int previous = 0;
    for (long i = 0; i < start; i++) {
      int next = buffered.read();
      lines += next == '\r' || (next == '\n' && previous != '\r') ? 1 : 0;
      previous = next;
    }
    return lines;
  }

  @Override
  public int read() throws IOException {
    if (left <= 0 && atLineStart) {
      return -1;
    }
    int next = in.read();
    left--;
    atLineStart = next == '\n' || next < 0;
    return next;
  }

  @Override
  public int read(byte[] into, int offset, int length) throws IOException {
    if (left <= 0 || length == 0) {
      return super.read(into, offset, length);
    }
    int count = in.read(into, offset, (int) Math.min(length, left));
    if (count > 0) {
      left -= count;
      atLineStart = into[offset + count - 1] == '\n';
    }
    return count;
  }
}
