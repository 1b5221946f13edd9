package org.unsaddle.curvature.internal.finder;

import org.unsaddle.linalg.internal.Vectors;

/**
 * An iteration u ↦ p_t(H)·u whose polynomial p_t stays small on the positive eigenvalues and grows
 * ever faster to the left of them. It is linear in u, so the iterate is kept at unit length and its
 * true size as a logarithm.
 */
public abstract class Recurrence {
  /** The iterate. */
  final double[] u;

  /** The one earlier vector that a second-order recurrence needs, on the scale of the iterate. */
  final double[] memory;

  private double logSize;
  private boolean vanished;

  private Recurrence(double[] start, boolean remembers) {
    u = start.clone();
    memory = new double[remembers ? start.length : 0];
  }

  /** Gradient descent on ½uᵀHu, which is the power method on I − ηH. */
  public static Recurrence power(double[] start, double eta) {
    return new Recurrence(start, false) {
      @Override
      void update(double[] product) {
        Vectors.axpy(-eta, product, u);
      }
    };
  }

  /** Nesterov's method on ½uᵀHu: y' = u − ηHu, u' = y' + ζ(y' − y), from y = u. */
  public static Recurrence momentum(double[] start, double eta, double zeta) {
    Recurrence recurrence =
        new Recurrence(start, true) {
          @Override
          void update(double[] product) {
            for (int j = 0; j < u.length; j++) {
              double y = u[j] - eta * product[j];
              u[j] = y + zeta * (y - memory[j]);
              memory[j] = y;
            }
          }
        };
    Vectors.copy(start, recurrence.memory);
    return recurrence;
  }

  /** Clenshaw's recurrence y' = 2My − y_old from y_old = 0, with M = (1 − shift/L)·I − H/L. */
  public static Recurrence chebyshev(double[] start, double smoothness, double shift) {
    double keep = 2 * (1 - shift / smoothness);
    double step = 2 / smoothness;
    return new Recurrence(start, true) {
      @Override
      void update(double[] product) {
        for (int j = 0; j < u.length; j++) {
          double next = keep * u[j] - step * product[j] - memory[j];
          memory[j] = u[j];
          u[j] = next;
        }
      }
    };
  }

  abstract void update(double[] product);

  /** The iterate, of unit length unless it has vanished; to be read only. */
  public final double[] vector() {
    return u;
  }

  /** Takes one step, given H times {@link #vector()}. */
  public final void advance(double[] product) {
    update(product);
    double size = Vectors.normalize(u);
    vanished = size == 0;
    if (!vanished) {
      logSize += Math.log(size);
      Vectors.scale(1 / size, memory);
    }
  }

  /** The logarithm of |p_t(H)·start|. */
  final double logSize() {
    return vanished ? Double.NEGATIVE_INFINITY : logSize;
  }
}
