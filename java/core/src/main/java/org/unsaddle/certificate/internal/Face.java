package org.unsaddle.certificate.internal;

import java.util.Arrays;
import java.util.BitSet;
import java.util.stream.IntStream;
import org.unsaddle.problem.internal.proximal.ProximalTerm;
import org.unsaddle.problem.internal.proximal.Tangent;

/**
 * Which unknowns can move from a point without raising the objective to first order. An unknown
 * that a bound or a kink holds firmly cannot; one that it barely holds can, but only one way.
 */
final class Face {
  /**
   * An unknown is on its bound, or barely held, if the difference is within so many grains of f.
   */
  private static final double NEGLIGIBLE = 16;

  private final int[] open;
  private final byte[] sides;

  /** The face at the model's point. A slope within {@code eps} counts as none. */
  Face(LocalModel model, double eps) {
    Point point = model.point();
    ProximalTerm term = point.term();
    sides = new byte[point.dimension()];
    if (!term.hasEdges()) {
      open = IntStream.range(0, sides.length).toArray();
      return;
    }
    double[] scales = model.scales();
    double[] slopes;
    try (Subspace inside = new Subspace(model, point.interior(), scales, 0)) {
      slopes = slopes(term, point.x(), point.gradient(), inside.tangent());
    }
    double negligible = NEGLIGIBLE * model.grain();
    BitSet movable = new BitSet();
    for (int j = 0; j < sides.length; j++) {
      double x = point.x()[j];
      double below = x - term.floor(j, x, point.gradient()[j]);
      double above = term.ceiling(j, x, point.gradient()[j]) - x;
      double room = Math.min(below, above);
      int side = below <= above ? 1 : -1;
      double push = side * slopes[j];
      boolean near =
          room * room * scales[j] <= negligible || room <= term.step() * (eps > 0 ? push + eps : 0);
      boolean firm = push > eps && push * push / scales[j] > 2 * negligible;
      movable.set(j, below + above > 0 && !(near && firm));
      sides[j] = (byte) (near ? side : 0);
    }
    open = movable.stream().toArray();
  }

  /** The slopes of f + ψ, less what the constraint bears. */
  static double[] slopes(ProximalTerm term, double[] x, double[] gradient, Tangent tangent) {
    double[] slopes = tangent.slopes(gradient);
    if (term.isPresent() && term.isSeparable()) {
      Arrays.setAll(slopes, j -> term.slope(j, x[j], gradient[j]));
    }
    return slopes;
  }

  /** The unknowns that can move, ascending. */
  int[] open() {
    return open;
  }

  /** The one sign in which unknown j can move, or 0 for both. */
  int side(int j) {
    return sides[j];
  }
}
