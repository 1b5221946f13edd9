package org.unsaddle.formula.internal.graph;

import java.util.List;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.kernel.Step;
import org.unsaddle.linalg.internal.rows.RowMatrix;

/** A·U or Aᵀ·Z for stored rows A, straight from their stored form. */
final class DataProduct extends Op {
  /** For more columns of U than this, it pays to decode dense rows once. */
  private static final int THIN = 3;

  /** Dense rows of at most this many columns are too short for vectors to run along them. */
  private static final int SHORT = 24;

  final Data data;

  private DataProduct(Data data) {
    super("matmul", data);
    this.data = data;
  }

  /** A·U for a {@link Data} node A, by the quickest route. */
  static Node multiply(Node a, Node u) {
    Data data = (Data) a.op();
    if (!isDirect(data, u.columns())) {
      return Product.of(decoded(a), false, u, false);
    }
    Node factor = data.matrix.isSparse() ? transposeUnlessVector(u) : u;
    return Node.of(new DataProduct(data), a.shape().withColumns(u.columns()), factor);
  }

  /** Aᵀ·Z, likewise. */
  static Node multiplyTransposed(Node a, Node z) {
    Data data = (Data) a.op();
    if (!isDirect(data, z.columns())) {
      return Product.of(decoded(a), true, z, false).unsampled();
    }
    boolean flipped = data.matrix.isSparse() && z.columns() > 1;
    Shape shape =
        flipped ? Shape.whole(z.columns(), a.columns()) : Shape.whole(a.columns(), z.columns());
    Node product = Node.of(new DataProduct(data), shape, z).unsampled();
    return flipped ? Transpose.of(product) : product;
  }

  private static Node transposeUnlessVector(Node u) {
    return u.columns() == 1 ? u : Transpose.of(u);
  }

  private static boolean isDirect(Data data, int width) {
    return data.matrix.isSparse() || (width <= THIN && data.matrix.columns() > SHORT);
  }

  private static Node decoded(Node a) {
    return a.columns() > SHORT ? ((Data) a.op()).asFactor() : a;
  }

  @Override
  Node adjoint(Node node, int input, Node g) {
    return Node.of(this, node.input(0).shape(), g);
  }

  @Override
  public double cost(Node node) {
    RowMatrix rows = data.matrix;
    Node terms = node.sumsTerms() ? node.input(0) : node;
    double entry = rows.isSparse() ? 0.75 + 0.25 * terms.columns() : 0.1 * terms.columns();
    return terms.rows() * (5 + entry * rows.entries() / rows.rows());
  }

  @Override
  public Step compile(Node node, List<Slot> in, Slot out) {
    Slot factor = in.get(0);
    RowMatrix matrix = data.matrix;
    int[] rows = data.map.rows();
    return node.sumsTerms()
        ? kernels -> kernels.dataAddTransposed(matrix, rows, factor, out)
        : kernels -> kernels.dataMultiply(matrix, rows, factor, out);
  }
}
