package org.unsaddle.model;

import java.util.Objects;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Ratings;
import org.unsaddle.data.Rows;
import org.unsaddle.model.internal.catalog.ModelTable;
import org.unsaddle.model.internal.linear.CustomModel;

/**
 * The built-in models. Below, a is a row, y its label and n the number of rows. Every objective
 * also has the penalty of {@link Model#withL2}.
 */
public final class Models {
  private Models() {}

  /**
   * Two classes: the mean loss of y(a·w + b), where y is +1 for the larger of two labels unless
   * {@link Model#withPositive} says otherwise. The unknowns are w, then b. Defaults: the logistic
   * loss, an intercept, and l2 = 1e-4.
   *
   * <p>With more labels and none named as positive, it is softmax regression: the mean
   * cross-entropy, with classes ascending. The unknowns are W, classes × columns by rows, then b.
   */
  public static Model classify(Dataset data) {
    return ModelTable.named("classify").on(data);
  }

  /**
   * Regression: the mean loss of (a·w + b − y) / scale. The unknowns are w, then b. Defaults: the
   * squared loss, scale 1, an intercept, and l2 = 0.
   */
  public static Model regress(Dataset data) {
    return ModelTable.named("regress").on(data);
  }

  /**
   * Your own loss: the mean of {@code loss} at the margin a·w + b and the numeric label. The
   * unknowns are w, then b. Defaults: an intercept, and l2 = 0. Its predictor returns margins.
   */
  public static Model linear(Dataset data, ScalarLoss loss) {
    return CustomModel.on(data, Objects.requireNonNull(loss, "loss"));
  }

  /**
   * Principal components: ‖UᵀU‖²/4 − Σ‖Uᵀ(a − mean)‖²/2n. The unknowns are U, columns × rank, by
   * rows. Defaults: rank 2, and l2 = 0. Its predictor is a {@link PrincipalComponents}.
   */
  public static Model pca(Rows rows) {
    return pca(Dataset.of(rows));
  }

  /** As {@link #pca(Rows)}; any labels are ignored. */
  public static Model pca(Dataset data) {
    return ModelTable.named("pca").on(data);
  }

  /** Phase retrieval: Σ((a·x)² − y)²/4n. Default: l2 = 0. */
  public static Model phase(Dataset data) {
    return ModelTable.named("phase").on(data);
  }

  /**
   * Matrix sensing: Σ(⟨A, UUᵀ⟩ − y)²/4n, where each row is a flattened m × m matrix A. The unknowns
   * are U, m × rank, by rows. Defaults: rank 1, and l2 = 0.
   */
  public static Model sense(Dataset data) {
    return ModelTable.named("sense").on(data);
  }

  /**
   * Matrix completion: Σ(μ + uᵢ·vⱼ + bᵢ + cⱼ − r)²/2n over the n ratings r, whose mean is μ. The
   * unknowns are U and V by rows, then b and c, with ids ascending. Defaults: rank 10, offsets, and
   * an l2 that follows from the spread and density of the ratings. Where they are few it is tried
   * on held-out ones, and the default rank becomes 0 if factors do no better than offsets alone.
   */
  public static Model complete(Ratings ratings) {
    return ModelTable.named("complete").on(ratings);
  }

  /**
   * A fully connected network: the mean softmax cross-entropy, with classes ascending. The unknowns
   * are, layer by layer, W (outputs × inputs, by rows) and then b. Defaults: one hidden layer of
   * 64, tanh, and l2 = 1e-4.
   */
  public static Model mlp(Dataset data) {
    return ModelTable.named("mlp").on(data);
  }
}
