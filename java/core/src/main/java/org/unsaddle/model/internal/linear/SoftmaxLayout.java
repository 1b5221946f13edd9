package org.unsaddle.model.internal.linear;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.unsaddle.problem.internal.Structure;

/** Where the unknowns of softmax regression lie: W, classes × columns by rows, then b. */
public record SoftmaxLayout(int classes, int columns, boolean intercept) implements Serializable {
  /** The number of unknowns. */
  public int dimension() {
    return classes * perClass();
  }

  /** The number of weights, which are the unknowns that a penalty covers. */
  public int weights() {
    return classes * columns;
  }

  /** The unknowns of one class. */
  int perClass() {
    return columns + (intercept ? 1 : 0);
  }

  /** The place of a class's unknown j, where the intercept counts as the last column. */
  int index(int classIndex, int j) {
    return j < columns ? classIndex * columns + j : weights() + classIndex;
  }

  /** What is known of the minima of the mean over so many rows, with this penalty. */
  public Structure structure(long rows, double l2) {
    Structure binary = LinearLoss.LOGISTIC.structure(rows, l2);
    return new Structure() {
      @Override
      public double accuracy() {
        return binary.accuracy();
      }

      @Override
      public double separatedBelow() {
        return binary.separatedBelow();
      }

      /** Adding the same to every class's score changes no probability. */
      @Override
      public List<int[]> freeShifts() {
        return IntStream.range(l2 == 0 ? 0 : columns, perClass())
            .mapToObj(j -> IntStream.range(0, classes).map(c -> index(c, j)).toArray())
            .toList();
      }
    };
  }
}
