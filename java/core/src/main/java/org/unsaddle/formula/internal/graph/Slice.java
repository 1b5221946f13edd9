package org.unsaddle.formula.internal.graph;

import java.util.List;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.kernel.Step;

/** A rectangle of a matrix. Of terms it keeps every row. */
final class Slice extends Op {
  private final int top;
  private final int left;

  private Slice(int top, int left) {
    super("slice", top, left);
    this.top = top;
    this.left = left;
  }

  static Node of(Node a, int top, int left, Shape shape) {
    if (a.shape().equals(shape)) {
      return a;
    }
    if (a.op() instanceof Transpose) {
      return Transpose.of(of(a.input(0), left, top, Shape.whole(shape.columns(), shape.rows())));
    }
    return Node.of(new Slice(top, left), shape, a);
  }

  @Override
  Node adjoint(Node node, int input, Node g) {
    return Assembly.of(node.input(0).shape(), List.of(new Assembly.Piece(g, top, left)));
  }

  @Override
  public double cost(Node node) {
    return ENTRY_COST * node.shape().size();
  }

  @Override
  public Step compile(Node node, List<Slot> in, Slot out) {
    Slot part = in.get(0).part(top, left, out.rows(), out.columns());
    return kernels -> kernels.copy(1, part, false, out);
  }
}
