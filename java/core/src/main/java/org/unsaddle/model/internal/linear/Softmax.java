package org.unsaddle.model.internal.linear;

import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;
import org.unsaddle.linalg.internal.dense.Checks;
import org.unsaddle.linalg.internal.jni.ScoreBindings;

/**
 * The softmax of one row's scores, which lie in an array from {@code at} on. Everything is taken
 * relative to the likeliest class, so that a confident row keeps the digits of its small terms.
 */
final class Softmax {
  private Softmax() {}

  /** Replaces the scores by probabilities, and returns the cross-entropy of {@code label}. */
  static double toProbabilities(double[] scores, int at, int classes, int label) {
    int top = largest(scores, at, classes);
    double highest = scores[top];
    double behind = highest - scores[at + label];
    double others = 0;
    for (int k = at; k < at + classes; k++) {
      scores[k] = Math.exp(scores[k] - highest);
      others += k == top ? 0 : scores[k];
    }
    double total = 1 + others;
    double inverse = 1 / total;
    for (int k = at; k < at + classes; k++) {
      scores[k] *= inverse;
    }
    // The last term restores what rounding took from the total; Math.log1p is far slower.
    return behind + (Math.log(total) + (others - (total - 1)) * inverse);
  }

  /**
   * Replaces the scores of a block of rows, one for each label, by the cross-entropy's derivatives,
   * and returns its sum. The probabilities go to any {@code p}, from {@code start} on.
   */
  static double toSlopes(
      Engine engine, double[] scores, int classes, int[] labels, double @Nullable [] p, int start) {
    int size = labels.length * classes;
    if (engine.backend() == Backend.NATIVE) {
      Objects.checkIndex(labels.length - 1, ScoreBindings.MOST_ROWS);
      Checks.atLeast("scores", scores, size);
      Checks.batch(labels, 0, labels.length, classes);
      if (p != null) {
        Objects.checkFromIndexSize(start, size, p.length);
      }
      return ScoreBindings.softmax(engine.isa(), scores, labels.length, classes, labels, p, start);
    }
    double loss = 0;
    for (int r = 0, at = 0; at < size; r++, at += classes) {
      loss += toProbabilities(scores, at, classes, labels[r]);
      if (p != null) {
        System.arraycopy(scores, at, p, start + at, classes);
      }
      subtractLabel(scores, at, classes, labels[r]);
    }
    return loss;
  }

  private static void subtractLabel(double[] p, int at, int classes, int label) {
    p[at + label] = 0;
    double others = 0;
    for (int k = at; k < at + classes; k++) {
      others += p[k];
    }
    p[at + label] = -others;
  }

  /** Multiplies v by the Hessian in the scores, diag(p) − ppᵀ. */
  static void curve(double[] p, int from, int classes, double[] v, int at) {
    double origin = v[at + largest(p, from, classes) - from];
    double mean = 0;
    for (int c = 0; c < classes; c++) {
      mean += p[from + c] * (v[at + c] - origin);
    }
    for (int c = 0; c < classes; c++) {
      v[at + c] = p[from + c] * (v[at + c] - origin - mean);
    }
  }

  /** The place in the array of the first of the largest entries. */
  static int largest(double[] values, int at, int classes) {
    int top = at;
    for (int k = at + 1; k < at + classes; k++) {
      top = values[k] > values[top] ? k : top;
    }
    return top;
  }
}
