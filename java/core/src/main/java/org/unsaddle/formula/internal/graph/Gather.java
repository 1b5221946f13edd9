package org.unsaddle.formula.internal.graph;

import java.util.List;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.kernel.Step;

/** Gives each term a column of a whole matrix as its row. Columns lie together in memory. */
public final class Gather extends Op {
  final RowMap map;

  private Gather(RowMap map) {
    super("gather", map);
    this.map = map;
  }

  static Node of(Node source, RowMap map) {
    return Node.of(new Gather(map), new Shape(map.terms(), source.rows(), true), source);
  }

  /** Gives term t column t: the inverse of {@link Scatter#inOrder}. */
  public static Node inOrder(Node source) {
    return of(source, RowMap.identity(source.columns()));
  }

  @Override
  Node adjoint(Node node, int input, Node g) {
    return Scatter.of(g, map, node.input(0).columns());
  }

  @Override
  public double cost(Node node) {
    return 0.5 * node.shape().size();
  }

  @Override
  public Step compile(Node node, List<Slot> in, Slot out) {
    Slot source = in.get(0);
    int[] rows = map.rows();
    return kernels -> kernels.gather(source, rows, out);
  }
}
