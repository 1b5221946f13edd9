package org.unsaddle.formula.internal.graph;

import java.util.List;
import org.unsaddle.formula.internal.kernel.Slot;
import org.unsaddle.formula.internal.kernel.Step;

/**
 * A matrix product, with either factor transposed. The factors are both whole, or terms times a
 * whole matrix, or the transpose of terms times terms.
 */
public final class Product extends Op {
  private static final double MULTIPLY_ADD_COST = 0.05;

  final boolean transposeA;
  final boolean transposeB;

  private Product(boolean transposeA, boolean transposeB) {
    super("matmul", transposeA, transposeB);
    this.transposeA = transposeA;
    this.transposeB = transposeB;
  }

  static Node of(Node a, boolean transposeA, Node b, boolean transposeB) {
    if (a.op() instanceof Transpose) {
      return of(a.input(0), !transposeA, b, transposeB);
    }
    if (b.op() instanceof Transpose) {
      return of(a, transposeA, b.input(0), !transposeB);
    }
    int rows = transposeA ? a.columns() : a.rows();
    int columns = transposeB ? b.rows() : b.columns();
    Shape shape = new Shape(rows, columns, a.shape().terms() && !transposeA);
    return Node.of(new Product(transposeA, transposeB), shape, a, b);
  }

  /** Whether a node is the later layer of a network: unknowns times a function of varying terms. */
  public static boolean followsActivation(Node node) {
    return node.op() instanceof Product
        && node.shape().terms()
        && (node.input(0).op() instanceof Entrywise || node.input(0).op() instanceof ScalarFunction)
        && node.input(0).level() != Level.FIXED
        && node.input(1).level() != Level.FIXED;
  }

  @Override
  Node adjoint(Node node, int input, Node g) {
    Node a = node.input(0);
    Node b = node.input(1);
    if (input == 0) {
      return transposeA ? of(b, transposeB, g, true) : of(g, false, b, !transposeB);
    }
    return transposeB ? of(g, true, a, transposeA) : of(a, !transposeA, g, false);
  }

  @Override
  public double cost(Node node) {
    Node a = node.input(0);
    return MULTIPLY_ADD_COST * a.shape().size() * Math.max(3, node.columns());
  }

  @Override
  public Step compile(Node node, List<Slot> in, Slot out) {
    Slot a = transposeA ? in.get(0).transposed() : in.get(0);
    Slot b = transposeB ? in.get(1).transposed() : in.get(1);
    boolean add = node.sumsTerms();
    return kernels -> kernels.multiply(a, b, add, out);
  }
}
