package org.unsaddle.formula.internal.kernel;

import java.util.Arrays;
import java.util.IdentityHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.internal.dense.Matrix;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.RowReader;

/** The loops in Java, with all but the smallest and thinnest products on the engine's BLAS. */
final class PortableKernels extends Kernels {
  private static final Primitive[] PRIMITIVES = Primitive.values();
  private static final int WHOLE = Slot.Space.WHOLE.ordinal();
  private static final int TILE = Slot.Space.TILE.ordinal();
  private static final long BLAS_WORK = 1 << 12;

  private final Map<RowMatrix, RowReader> readers = new IdentityHashMap<>();

  /** The copies that BLAS works on: two factors and their product. */
  private final @Nullable Matrix[] copies = new Matrix[3];

  PortableKernels(WorkMemory workspace) {
    super(workspace);
  }

  @Override
  public void run(Chain chain, int top, int bottom, int left, int right) {
    for (int j = left; j < right; j += chain.tileColumns) {
      for (int i = top; i < bottom; i += chain.tileRows) {
        runTile(
            chain.code,
            i,
            j,
            Math.min(chain.tileRows, bottom - i),
            Math.min(chain.tileColumns, right - j));
      }
    }
  }

  private void runTile(int[] code, int i, int j, int rows, int columns) {
    for (int at = 0; at < code.length; at += Chain.INSTRUCTION_INTS) {
      int out = at + 1;
      int a = out + Chain.OPERAND_INTS;
      int b = a + Chain.OPERAND_INTS;
      for (int c = 0; c < columns; c++) {
        runColumn(
            PRIMITIVES[code[at]],
            rows,
            column(code, out, i, j, c),
            column(code, a, i, j, c),
            code[a + 2],
            column(code, b, i, j, c),
            code[b + 2]);
      }
    }
  }

  /** Where column c of an operand starts, in the tile whose corner is (i, j). */
  private int column(int[] code, int operand, int i, int j, int c) {
    int space = code[operand];
    int corner = space == TILE ? 0 : i * code[operand + 2] + j * code[operand + 3];
    return (space == WHOLE ? 0 : scratch) + code[operand + 1] + corner + c * code[operand + 3];
  }

  private void runColumn(Primitive f, int rows, int out, int a, int aStep, int b, int bStep) {
    double[] m = workspace.array();
    // The commonest three are too quick to bear a choice at every entry.
    if (f == Primitive.MUL) {
      for (int i = 0; i < rows; i++) {
        m[out + i] = m[a + i * aStep] * m[b + i * bStep];
      }
    } else if (f == Primitive.ADD || f == Primitive.SUB) {
      double sign = f == Primitive.ADD ? 1 : -1;
      for (int i = 0; i < rows; i++) {
        m[out + i] = m[a + i * aStep] + sign * m[b + i * bStep];
      }
    } else {
      for (int i = 0; i < rows; i++) {
        m[out + i] = f.apply(m[a + i * aStep], m[b + i * bStep]);
      }
    }
  }

  @Override
  public void zero(Slot out) {
    Arrays.fill(workspace.array(), at(out), at(out) + out.columns() * out.columnStep(), 0);
  }

  @Override
  public void copy(double factor, Slot in, boolean add, Slot out) {
    double[] m = workspace.array();
    int rows = rows(in);
    for (int j = 0; j < in.columns(); j++) {
      int from = at(in) + j * in.columnStep();
      int to = at(out) + j * out.columnStep();
      for (int i = 0; i < rows; i++) {
        m[to + i] = add ? m[to + i] + factor * m[from + i] : factor * m[from + i];
      }
    }
  }

  @Override
  public void transpose(Slot in, Slot out) {
    for (int i = 0; i < in.columns(); i++) {
      spread(workspace.array(), at(in) + i * in.rows(), 1, i, out);
    }
  }

  @Override
  public void gather(Slot source, int @Nullable [] map, Slot out) {
    locate(map);
    for (int i = 0; i < count; i++) {
      spread(workspace.array(), at(source) + row(i) * source.rows(), 1, i, out);
    }
  }

  /** Sets row i of {@code out} to consecutive values times a factor. */
  private void spread(double[] values, int from, double factor, int i, Slot out) {
    double[] m = workspace.array();
    int to = at(out) + i * out.rowStep();
    int step = out.columnStep();
    for (int j = 0; j < out.columns(); j++) {
      m[to + j * step] = factor * values[from + j];
    }
  }

  @Override
  public void scatter(Slot in, int @Nullable [] map, Slot target) {
    locate(map);
    double[] m = workspace.array();
    int from = at(in);
    int width = target.rows();
    for (int i = 0; i < count; i++) {
      int to = at(target) + row(i) * width;
      for (int j = 0; j < width; j++) {
        m[to + j] += m[from + i + j * in.columnStep()];
      }
    }
  }

  private int row(int i) {
    return indices == null ? start + i : indices[start + i];
  }

  @Override
  public void reduceRows(boolean maximum, Slot in, Slot out) {
    double[] m = workspace.array();
    int from = at(in);
    int to = at(out);
    for (int i = 0; i < rows(in); i++) {
      double total = m[from + i];
      for (int j = 1; j < in.columns(); j++) {
        double next = m[from + i + j * in.columnStep()];
        total = maximum ? Math.max(total, next) : total + next;
      }
      m[to + i] = maximum && !Double.isFinite(total) ? 0 : total;
    }
  }

  @Override
  public void sumColumns(Slot in, boolean add, Slot out) {
    double[] m = workspace.array();
    int rows = rows(in);
    for (int j = 0; j < in.columns(); j++) {
      int from = at(in) + j * in.columnStep();
      double sum = add ? m[at(out) + j] : 0;
      // Short partial sums keep the rounding of a long column small.
      for (int top = 0; top < rows; top += LARGEST_BLOCK) {
        double part = 0;
        for (int i = top; i < Math.min(rows, top + LARGEST_BLOCK); i++) {
          part += m[from + i];
        }
        sum += part;
      }
      m[at(out) + j] = sum;
    }
  }

  @Override
  public void multiply(Slot a, Slot b, boolean add, Slot out) {
    int rows = rows(out);
    int depth = columns(a);
    double[] m = workspace.array();
    if (Math.min(rows, out.columns()) > 1 && (long) rows * out.columns() * depth >= BLAS_WORK) {
      Matrix product = copyOf(out, 2, add);
      gemm(a, copyOf(a, 0, true), b, copyOf(b, 1, true), add ? 1 : 0, product);
      for (int j = 0; j < out.columns(); j++) {
        product.readRow(j, m, at(out) + j * out.columnStep());
      }
      return;
    }
    for (int j = 0; j < out.columns(); j++) {
      int right = at(b) + j * b.columnStep();
      for (int i = 0; i < rows; i++) {
        int left = at(a) + i * a.rowStep();
        int to = at(out) + i + j * out.columnStep();
        double sum = 0;
        for (int p = 0; p < depth; p++) {
          sum += m[left + p * a.columnStep()] * m[right + p * b.rowStep()];
        }
        m[to] = add ? m[to] + sum : sum;
      }
    }
  }

  private Matrix copyOf(Slot slot, int which, boolean filled) {
    int span = (rows(slot) - 1) * slot.rowStep() + (columns(slot) - 1) * slot.columnStep() + 1;
    int room = span + Math.max(slot.rowStep(), slot.columnStep());
    Matrix holder = copies[which];
    if (holder == null || holder.columns() < room) {
      if (holder != null) {
        holder.close();
      }
      holder = workspace.engine().matrix(1, room);
      copies[which] = holder;
    }
    if (filled) {
      holder.writePart(0, workspace.array(), at(slot), span);
    }
    return stored(slot, holder, 0);
  }

  private RowReader reader(RowMatrix data, int @Nullable [] map) {
    locate(map);
    return readers.computeIfAbsent(data, RowReader::new);
  }

  @Override
  public void dataColumns(RowMatrix data, int @Nullable [] map, Slot out) {
    RowReader reader = reader(data, map);
    double scale = 1 / data.divisor();
    if (data.isSparse()) {
      zero(out);
    }
    for (int i = 0; i < count; i++) {
      int entries = reader.load(row(i));
      if (!data.isSparse()) {
        spread(reader.values(), 0, scale, i, out);
        continue;
      }
      for (int k = 0; k < entries; k++) {
        int place = at(out) + i + reader.columns()[k] * out.columnStep();
        workspace.array()[place] = scale * reader.values()[k];
      }
    }
  }

  @Override
  public void dataRows(RowMatrix data, int @Nullable [] map, Slot out) {
    dataColumns(data, map, out);
  }

  @Override
  public void dataMultiply(RowMatrix data, int @Nullable [] map, Slot u, Slot out) {
    RowReader reader = reader(data, map);
    double[] m = workspace.array();
    int entryStep = data.isSparse() ? out.columns() : 1;
    for (int i = 0; i < count; i++) {
      int entries = reader.load(row(i));
      double[] values = reader.values();
      int[] columns = reader.columns();
      for (int c = 0; c < out.columns(); c++) {
        int from = at(u) + c * (data.isSparse() ? 1 : data.columns());
        double even = 0;
        double odd = entries % 2 == 0 ? 0 : values[0] * m[from + columns[0] * entryStep];
        for (int k = entries % 2; k < entries; k += 2) {
          even += values[k] * m[from + columns[k] * entryStep];
          odd += values[k + 1] * m[from + columns[k + 1] * entryStep];
        }
        m[at(out) + i + c * out.columnStep()] = (even + odd) / data.divisor();
      }
    }
  }

  @Override
  public void dataAddTransposed(RowMatrix data, int @Nullable [] map, Slot z, Slot out) {
    RowReader reader = reader(data, map);
    double[] m = workspace.array();
    int entryStep = data.isSparse() ? z.columns() : 1;
    for (int i = 0; i < count; i++) {
      int entries = reader.load(row(i));
      double[] values = reader.values();
      int[] columns = reader.columns();
      for (int c = 0; c < z.columns(); c++) {
        int to = at(out) + c * (data.isSparse() ? 1 : data.columns());
        double factor = m[at(z) + i + c * z.columnStep()] / data.divisor();
        for (int k = 0; k < entries; k++) {
          m[to + columns[k] * entryStep] += factor * values[k];
        }
      }
    }
  }
}
