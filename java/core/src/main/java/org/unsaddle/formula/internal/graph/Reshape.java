package org.unsaddle.formula.internal.graph;

import java.util.List;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.kernel.Step;

/** The entries of a whole matrix, taken by columns, in another shape. */
final class Reshape extends Op {
  private Reshape() {
    super("reshape");
  }

  static Node of(Node a, Shape shape) {
    return a.shape().equals(shape) ? a : Node.of(new Reshape(), shape, a);
  }

  static Step copy(Slot in, Slot out) {
    Slot from = in.flattened();
    Slot to = out.flattened();
    return kernels -> kernels.copy(1, from, false, to);
  }

  @Override
  Node adjoint(Node node, int input, Node g) {
    return of(g, node.input(0).shape());
  }

  @Override
  public Step compile(Node node, List<Slot> in, Slot out) {
    return copy(in.get(0), out);
  }
}
