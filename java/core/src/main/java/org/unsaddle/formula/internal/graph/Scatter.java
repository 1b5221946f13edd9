package org.unsaddle.formula.internal.graph;

import java.util.List;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.kernel.Step;

/** Adds each term's row to a column of a whole matrix: the adjoint of {@link Gather}. */
public final class Scatter extends Op {
  private final RowMap map;

  private Scatter(RowMap map) {
    super("gather", map);
    this.map = map;
  }

  static Node of(Node terms, RowMap map, int columns) {
    return Node.of(new Scatter(map), Shape.whole(terms.columns(), columns), terms);
  }

  /** The transpose of a matrix of terms, held whole. */
  public static Node inOrder(Node terms) {
    return of(terms, RowMap.identity(terms.rows()), terms.rows()).unsampled();
  }

  /** Whether a node gives each term a column of its own. */
  public static boolean isInOrder(Node node) {
    return node.op() instanceof Scatter scatter && scatter.map.rows() == null;
  }

  @Override
  Node adjoint(Node node, int input, Node g) {
    return Gather.of(g, map);
  }

  @Override
  public double cost(Node node) {
    return 0.7 * node.input(0).shape().size();
  }

  @Override
  public Step compile(Node node, List<Slot> in, Slot out) {
    Slot terms = in.get(0);
    int[] rows = map.rows();
    return kernels -> kernels.scatter(terms, rows, out);
  }
}
