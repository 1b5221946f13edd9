package org.unsaddle.formula.internal.graph;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.unsaddle.formula.internal.kernel.Primitive;
import org.unsaddle.linalg.internal.rows.RowMatrix;
import org.unsaddle.linalg.internal.rows.RowReader;

/**
 * The operations that users write, on checked shapes. Where terms meet whole matrices, these choose
 * the nodes that keep the work in blocks.
 */
public final class Operations {
  /** How far {@link #asTerms} and {@link #gather} reach into an expression. */
  private static final int DEPTH = 6;

  /** A whole matrix of at most this many entries is not worth computing in blocks. */
  private static final int SMALL = 4096;

  private Operations() {}

  /** A new unknown. Its variable holds the entries by rows, as x does. */
  public static Node unknown(int rows, int columns) {
    return rows == 1 || columns == 1
        ? Leaf.variable(Shape.whole(rows, columns), Level.POINT)
        : Transpose.of(Leaf.variable(Shape.whole(columns, rows), Level.POINT));
  }

  /** Stored rows. A single row is whole, so that it can be broadcast. */
  public static Node data(RowMatrix matrix) {
    return matrix.rows() == 1 ? row(matrix, 0) : Data.of(matrix, RowMap.identity(matrix.rows()));
  }

  private static Node row(RowMatrix matrix, int row) {
    double[] values = new double[matrix.columns()];
    new RowReader(matrix).readDense(row, values);
    return Leaf.constant(Shape.whole(1, values.length), values);
  }

  /** An entry-wise function of two matrices. */
  public static Node combine(Primitive f, Node a, Node b) {
    if (a.shape().terms() || b.shape().terms()) {
      a = a.rows() == 1 ? a : asTerms(a, DEPTH);
      b = b.rows() == 1 ? b : asTerms(b, DEPTH);
    }
    return f == Primitive.POW ? Entrywise.power(a, b) : Entrywise.of(f, a, b);
  }

  /** Sums down the rows, along the columns, or both. */
  public static Node sum(Node a, boolean down, boolean along) {
    Shape shape = along ? a.shape().withColumns(1) : a.shape();
    return down ? Sum.to(Shape.whole(1, shape.columns()), a).unsampled() : Sum.to(shape, a);
  }

  /** The logarithm of each row's sum of exponentials. */
  public static Node logSumExp(Node a) {
    return a.columns() == 1 ? a : RowShift.logSumExp(a);
  }

  /** The transpose. That of terms is whole, unless a product or another transpose undoes it. */
  public static Node transpose(Node a) {
    if (a.shape().terms()) {
      return a.op() instanceof Gather gather && gather.map.rows() == null
          ? a.input(0)
          : Scatter.inOrder(a);
    }
    return Scatter.isInOrder(a) ? a.input(0) : Transpose.of(a);
  }

  /** The matrix product. */
  public static Node matmul(Node a, Node b) {
    if (Scatter.isInOrder(b) && !a.shape().terms() && !Scatter.isInOrder(a)) {
      return transpose(matmul(b.input(0), Transpose.of(a)));
    }
    if (a.shape().terms()) {
      return a.op() instanceof Data
          ? DataProduct.multiply(a, whole(b))
          : Product.of(a, false, whole(b), false);
    }
    if (!b.shape().terms() && !Scatter.isInOrder(a)) {
      return Product.of(a, false, b, false);
    }
    Node left = asTerms(transpose(a), DEPTH);
    Node right = asTerms(b, DEPTH);
    if (left.op() instanceof Data) {
      return DataProduct.multiplyTransposed(left, right);
    }
    return right.op() instanceof Data
        ? Transpose.of(DataProduct.multiplyTransposed(right, left))
        : Product.of(left, true, right, false).unsampled();
  }

  /** The listed rows, one for each term. The array is kept. */
  public static Node gather(Node a, int[] rows) {
    if (rows.length > 1) {
      return gather(a, rows, DEPTH);
    }
    return a.op() instanceof Data data
        ? row(data.matrix, data.map.row(rows[0]))
        : Slice.of(whole(a), rows[0], 0, Shape.whole(1, a.columns()));
  }

  private static Node gather(Node a, int[] rows, int depth) {
    if (a.op() instanceof Data data) {
      return Data.of(data.matrix, data.map.select(rows));
    }
    if (a.op() instanceof Gather inner) {
      return Gather.of(a.input(0), inner.map.select(rows));
    }
    // Scaled data is gathered before it is scaled, so that it is never held whole.
    if (a.shape().terms() && a.level() == Level.FIXED && a.op() instanceof Entrywise && depth > 0) {
      List<Node> inputs = new ArrayList<>();
      for (Node input : a.inputs()) {
        inputs.add(input.shape().terms() ? gather(input, rows, depth - 1) : input);
      }
      return Node.of(
          a.op(), new Shape(rows.length, a.columns(), true), inputs.toArray(new Node[0]));
    }
    return Gather.of(Transpose.of(whole(a)), RowMap.of(rows));
  }

  /** The rows from {@code from} up to {@code to}. */
  public static Node sliceRows(Node a, int from, int to) {
    if (a.shape().terms() && to - from < a.rows()) {
      return gather(a, IntStream.range(from, to).toArray());
    }
    return Slice.of(a, from, 0, new Shape(to - from, a.columns(), a.shape().terms()));
  }

  /** The columns from {@code from} up to {@code to}. */
  public static Node sliceColumns(Node a, int from, int to) {
    return Slice.of(a, 0, from, a.shape().withColumns(to - from));
  }

  /** Matrices side by side, or one above another. */
  public static Node join(List<Node> parts, boolean sideBySide) {
    boolean terms = false;
    for (Node part : parts) {
      terms |= sideBySide && part.shape().terms();
    }
    List<Assembly.Piece> pieces = new ArrayList<>();
    int end = 0;
    for (Node part : parts) {
      Node node = terms ? asTerms(part, DEPTH) : whole(part);
      pieces.add(new Assembly.Piece(node, sideBySide ? 0 : end, sideBySide ? end : 0));
      end = Math.addExact(end, sideBySide ? part.columns() : part.rows());
    }
    Node first = parts.get(0);
    return Assembly.of(
        sideBySide ? new Shape(first.rows(), end, terms) : Shape.whole(end, first.columns()),
        pieces);
  }

  /** The entries, taken by rows, in another shape. */
  public static Node reshape(Node a, int rows, int columns) {
    return Transpose.of(Reshape.of(byRows(a), Shape.whole(columns, rows)));
  }

  /** A whole matrix whose storage lists a node's entries by rows. */
  public static Node byRows(Node a) {
    return Transpose.of(whole(a));
  }

  private static Node whole(Node a) {
    return a.shape().terms() ? Transpose.of(transpose(a)) : a;
  }

  /** A matrix of several rows as terms. A large one is computed from its own inputs' rows. */
  private static Node asTerms(Node a, int depth) {
    if (a.shape().terms()) {
      return a;
    }
    if (depth > 0 && a.shape().size() > SMALL && !a.sumsTerms()) {
      if (a.op() instanceof Product product) {
        Node left = product.transposeA ? Transpose.of(a.input(0)) : a.input(0);
        return Product.of(asTerms(left, depth - 1), false, a.input(1), product.transposeB);
      }
      if (a.op() instanceof Entrywise || a.op() instanceof ScalarFunction) {
        List<Node> inputs = new ArrayList<>();
        for (Node input : a.inputs()) {
          inputs.add(input.rows() == 1 ? input : asTerms(input, depth - 1));
        }
        return Node.of(a.op(), new Shape(a.rows(), a.columns(), true), inputs.toArray(new Node[0]));
      }
    }
    Node source = Transpose.of(a);
    return Scatter.isInOrder(source) ? source.input(0) : Gather.inOrder(source);
  }
}
