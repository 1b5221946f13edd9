package org.unsaddle.io.internal.array;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.data.internal.RowsAccess;
import org.unsaddle.io.Format;
import org.unsaddle.io.InputException;
import org.unsaddle.io.internal.DenseSink;
import org.unsaddle.io.internal.InPlace;
import org.unsaddle.io.internal.Limits;
import org.unsaddle.io.internal.MemoryCheck;
import org.unsaddle.io.internal.Source;
import org.unsaddle.io.internal.Spool;
import org.unsaddle.io.internal.Transposer;
import org.unsaddle.io.internal.Words;
import org.unsaddle.linalg.internal.disk.OpenFile;
import org.unsaddle.linalg.internal.rows.ByteRowBuilder;
import org.unsaddle.linalg.internal.rows.Encoding;
import org.unsaddle.linalg.internal.rows.ValueType;

/** Reads the values of an IDX or NumPy array as rows, labels or one vector. */
public final class ArrayReader {
  private static final int BLOCK = 1 << 18;

  /** A smaller array is copied, which is soon done and makes each pass a little faster. */
  private static final long LEAST_IN_PLACE = 1 << 29;

  private static final int PROBES = 32;
  private static final int PROBED_VALUES = 1 << 11;

  private final Source source;
  private final ArrayHeader header;
  private final ItemType type;
  private final int rows;
  private final int columns;
  private final ByteBuffer block;
  private long unread;
  private int row;

  private ArrayReader(Source source, ArrayHeader header) {
    this.source = source;
    this.header = header;
    type = header.type();
    rows = (int) header.rows();
    columns = (int) header.columns();
    unread = (long) rows * columns;
    block = ByteBuffer.allocate(BLOCK).order(type.order()).limit(0);
  }

  /** Reads the header, and refuses claims that the file or the limits rule out. */
  public static ArrayReader open(Source source, Format format) throws IOException {
    ArrayHeader header = format == Format.IDX ? IdxHeader.read(source) : NpyHeader.read(source);
    if (header.shape().contains(0L)) {
      throw source.error("the array is empty: it has " + header.describe());
    }
    source.requireContent(
        header.columns() * header.rows() * header.type().size(), header.describe());
    if (header.rows() > Limits.ROWS || header.columns() > Limits.COLUMNS) {
      throw source.error(
          "the header claims "
              + header.describe()
              + ", and the limit for rows and for columns is "
              + Words.number(Limits.ROWS));
    }
    if (format == Format.IDX && header.shape().size() == 1 && source.settings().labels != null) {
      throw source.error("this IDX file holds labels, not images; it belongs after --labels");
    }
    return new ArrayReader(source, header);
  }

  /** The number of values in a row. */
  public int columns() {
    return columns;
  }

  /** Reads the array as dense rows, which stay in the file if it is large. */
  public Rows readRows() throws IOException {
    long bytes = unread * type.size();
    boolean stays = !InPlace.fitsInMemory(source, bytes) || (bytes >= LEAST_IN_PLACE && !narrows());
    Rows inPlace = stays ? rowsInPlace() : null;
    return inPlace != null ? inPlace : copyRows();
  }

  /** The rows in their file, or null if the kernels cannot read them as they are stored. */
  @Nullable Rows rowsInPlace() throws IOException {
    ValueType stored = type.asStored();
    if (stored == null || isTransposed() || columns > Limits.DENSE_COLUMNS) {
      return null;
    }
    OpenFile file = source.rest(unread * type.size(), type.size());
    return file == null ? null : InPlace.rows(source, file, columns, stored, header.divisor());
  }

  /** Whether a copy would take a narrower type, to judge by stretches from all over the file. */
  private boolean narrows() throws IOException {
    try (OpenFile file = type.kind() == 'f' ? source.rest(unread * type.size(), 1) : null) {
      if (file == null) {
        return false;
      }
      Encoding encoding = new Encoding();
      double[] values = new double[PROBED_VALUES];
      ByteBuffer bytes = ByteBuffer.allocate(values.length * type.size()).order(type.order());
      for (int probe = 0; probe < PROBES; probe++) {
        file.read(unread / PROBES * probe * type.size(), bytes.clear());
        type.decode(bytes, values, 0, values.length);
        encoding.admit(values, 0, values.length);
      }
      return encoding.type().bytes() < type.size();
    }
  }

  private Rows copyRows() throws IOException {
    requireRoomForCopy();
    if (type.isUnsignedByte() && !isTransposed() && columns <= BLOCK) {
      return readBytes();
    }
    try (DenseSink sink = new DenseSink(source, columns)) {
      forEachRow(
          values -> {
            for (int j = 0; header.divisor() != 1 && j < columns; j++) {
              values[j] /= header.divisor();
            }
            sink.add(values);
          });
      return sink.build();
    }
  }

  private void requireRoomForCopy() {
    try {
      DenseSink.requireRoom(
          source, rows, columns, type.kind() == 'f' ? Math.max(Float.BYTES, type.size()) : 1);
    } catch (InputException refusal) {
      throw columns > Limits.DENSE_COLUMNS
          ? refusal
          : source.error(
              refusal.reason()
                  + "; an uncompressed .npy file of float32, float64 or uint8 in C order needs"
                  + " none, as it is used in place");
    }
  }

  /** Reads all the values, in C order. */
  public double[] readFlat() throws IOException {
    double[] flat = MemoryCheck.newVector(source, unread);
    forEachRow(values -> System.arraycopy(values, 0, flat, row * columns, columns));
    return flat;
  }

  /** Reads a single row or column of numbers or text. */
  public Labels readLabels() throws IOException {
    if (rows > 1 && columns > 1) {
      throw source.error(
          "labels must be one value for each row, but this array has " + header.describe());
    }
    if (!type.isText() && !type.isLong()) {
      return MemoryCheck.newLabels(source, readFlat());
    }
    MemoryCheck.requireLabels(source, unread);
    Labels.Builder labels = Labels.builder();
    while (unread > 0 || block.hasRemaining()) {
      fill(1);
      type.addLabel(block, labels);
    }
    requireEnd();
    return labels.build();
  }

  /** Hands over each row in turn, in one reused array. */
  public void forEachRow(Consumer<double[]> action) throws IOException {
    if (type.isText()) {
      throw source.error("the array holds text, and numbers are needed");
    }
    Consumer<double[]> checked =
        values -> {
          requireFinite(values);
          action.accept(values);
          row++;
        };
    if (isTransposed()) {
      transpose(checked);
    } else {
      double[] values = MemoryCheck.newVector(source, columns);
      for (int i = 0; i < rows; i++) {
        decode(values);
        checked.accept(values);
      }
    }
    requireEnd();
  }

  private boolean isTransposed() {
    return header.fortranOrder() && columns > 1;
  }

  private void transpose(Consumer<double[]> action) throws IOException {
    try (Spool spool = new Spool(source)) {
      double[] values = new double[BLOCK / type.size()];
      while (unread > 0) {
        int count = fill(1);
        type.decode(block, values, 0, count);
        for (int i = 0; i < count; i++) {
          spool.add(values[i]);
        }
      }
      spool.finish();
      Transposer.forEachRow(spool, rows, columns, header::place, action);
    }
  }

  private Rows readBytes() throws IOException {
    try (ByteRowBuilder builder =
        new ByteRowBuilder(source.settings().backend, columns, header.divisor())) {
      while (unread > 0) {
        builder.add(block.array(), 0, fill(columns) / columns);
        block.limit(0);
      }
      requireEnd();
      return RowsAccess.rows(builder.build());
    }
  }

  private void decode(double[] into) throws IOException {
    for (int done = 0; done < into.length; ) {
      int count = Math.min(fill(1), into.length - done);
      type.decode(block, into, done, count);
      done += count;
    }
  }

  /** Reads a multiple of so many items if the block is used up, and says how many it holds. */
  private int fill(int multiple) throws IOException {
    if (!block.hasRemaining()) {
      int items = (int) Math.min(unread, BLOCK / type.size() / multiple * multiple);
      int bytes = source.stream().readNBytes(block.array(), 0, items * type.size());
      unread -= bytes / type.size();
      if (bytes < items * type.size()) {
        throw source.error(
            "the file is cut off: the header claims "
                + header.describe()
                + ", but it ends after "
                + Words.number((long) rows * columns - unread));
      }
      block.clear().limit(bytes);
    }
    return block.remaining() / type.size();
  }

  private void requireFinite(double[] values) {
    for (int j = 0; j < values.length; j++) {
      if (!Double.isFinite(values[j])) {
        throw source.notFinite(row, j, columns, values[j]);
      }
    }
  }

  /** Reading to the end also makes an archive verify its checksum. */
  private void requireEnd() throws IOException {
    if (source.stream().read() >= 0) {
      throw source.error("more data follows the " + header.describe() + " that the header claims");
    }
  }
}
