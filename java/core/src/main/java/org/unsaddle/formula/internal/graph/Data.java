package org.unsaddle.formula.internal.graph;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.kernel.Step;
import org.unsaddle.linalg.internal.rows.RowMatrix;

/** Stored rows, one for each term, decoded a block at a time. */
public final class Data extends Op {
  final RowMatrix matrix;
  final RowMap map;
  private final boolean byRows;

  private Data(RowMatrix matrix, RowMap map, boolean byRows) {
    super("data", matrix, map, byRows);
    this.matrix = matrix;
    this.map = map;
    this.byRows = byRows;
  }

  static Node of(RowMatrix matrix, RowMap map) {
    return Node.of(new Data(matrix, map, false), new Shape(map.terms(), matrix.columns(), true));
  }

  /** The same rows in the order in which they are stored, which only a product can read. */
  Node asFactor() {
    return Node.of(new Data(matrix, map, true), new Shape(map.terms(), matrix.columns(), true));
  }

  /** Whether a node's block is laid out by rows. */
  public static boolean isByRows(Node node) {
    return node.op() instanceof Data data && data.byRows;
  }

  /** The stored rows that a node reads itself, or null. */
  public static @Nullable RowMatrix readBy(Node node) {
    if (node.op() instanceof DataProduct product) {
      return product.data.matrix;
    }
    return node.op() instanceof Data data ? data.matrix : null;
  }

  /** If a node is dense rows times an unknown, records the rows under the unknown's variable. */
  public static void noteFactor(Node node, Map<Node, RowMatrix> multiplied) {
    Data data;
    Node factor;
    if (node.op() instanceof DataProduct product && !node.sumsTerms()) {
      data = product.data;
      factor = Transpose.of(node.input(0));
    } else if (node.op() instanceof Product product
        && !product.transposeA
        && node.input(0).op() instanceof Data left) {
      data = left;
      factor = product.transposeB ? node.input(1) : Transpose.of(node.input(1));
    } else {
      return;
    }
    // The factor is now transposed, as a variable is unless it is a vector.
    boolean vector = factor.rows() == 1 || factor.columns() == 1;
    Node variable = vector && factor.op() instanceof Transpose ? factor.input(0) : factor;
    if (Leaf.isVariable(variable) && data.map.rows() == null && !data.matrix.isSparse()) {
      multiplied.putIfAbsent(variable, data.matrix);
    }
  }

  @Override
  @Nullable Node adjoint(Node node, int input, Node g) {
    return null;
  }

  @Override
  public double cost(Node node) {
    return node.rows() * (2 + (byRows ? 0.2 : 0.5) * node.columns());
  }

  @Override
  public Step compile(Node node, List<Slot> in, Slot out) {
    int[] rows = map.rows();
    return byRows
        ? kernels -> kernels.dataRows(matrix, rows, out)
        : kernels -> kernels.dataColumns(matrix, rows, out);
  }
}
