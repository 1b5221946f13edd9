package org.unsaddle.formula.internal.graph;

import java.util.List;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.kernel.Step;

/** Adds up rows, columns or both: the adjoint of broadcasting. */
final class Sum extends Op {
  private static final Sum OP = new Sum();

  private Sum() {
    super("sum");
  }

  /** Sums along each side that is 1 in {@code shape}. */
  static Node to(Shape shape, Node a) {
    if (a.shape().equals(shape)) {
      return a;
    }
    if (shape.size() == 1 && a.op() instanceof Transpose) {
      return to(shape, a.input(0));
    }
    boolean both = shape.size() == 1 && a.shape().terms() && a.columns() > 1;
    return Node.of(OP, shape, both ? to(a.shape().withColumns(1), a) : a);
  }

  @Override
  Node adjoint(Node node, int input, Node g) {
    return Entrywise.expand(g, node.input(0).shape());
  }

  @Override
  public Step compile(Node node, List<Slot> in, Slot out) {
    boolean add = node.sumsTerms();
    Slot a = node.shape().size() == 1 && !add ? in.get(0).flattened() : in.get(0);
    return node.rows() == 1
        ? kernels -> kernels.sumColumns(a, add, out)
        : kernels -> kernels.reduceRows(false, a, out);
  }
}
