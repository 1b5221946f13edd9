package org.unsaddle.formula.internal.graph;

import java.util.List;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.kernel.Step;

/** The transpose of a whole matrix. */
public final class Transpose extends Op {
  private static final Transpose OP = new Transpose();

  private Transpose() {
    super("transpose");
  }

  /** Transposes a whole matrix. */
  public static Node of(Node a) {
    if (isFree(a)) {
      return a.shape().size() == 1 ? a : a.input(0);
    }
    return Node.of(OP, Shape.whole(a.columns(), a.rows()), a);
  }

  /** Whether a node's transpose needs no new node. */
  static boolean isFree(Node a) {
    return a.op() instanceof Transpose || a.shape().size() == 1;
  }

  @Override
  Node tangent(Node node, int input, Node d) {
    return of(d);
  }

  @Override
  Node adjoint(Node node, int input, Node g) {
    return of(g);
  }

  @Override
  public Step compile(Node node, List<Slot> in, Slot out) {
    Slot a = in.get(0);
    return node.rows() == 1 || node.columns() == 1
        ? Reshape.copy(a, out)
        : kernels -> kernels.transpose(a, out);
  }
}
