package org.unsaddle.model;

import java.util.List;
import java.util.Map;
import org.unsaddle.problem.Objective;

/**
 * An objective on data, from {@link Models}; do not implement this interface. It is immutable, and
 * any number of solves may share it while its data stays open.
 *
 * <p>Each {@code with} method returns a new model, and throws {@link IllegalArgumentException} if
 * the model has no such option. Options that must fit the data, such as the positive labels, are
 * checked when the model is first used.
 */
public interface Model extends Objective {
  /** Returns the name, as on the command line. */
  String name();

  /** Returns every option with its value, defaults included, in a fixed order. */
  Map<String, String> options();

  /** Returns the name and options in one line. With the data, it determines the objective. */
  String description();

  /** Returns the start that suits this model. Whatever is random in it follows from the seed. */
  double[] start(long seed);

  /** Returns a random start, scaled to the data. */
  double[] randomStart(long seed);

  /** Returns reasons why {@code x} may be a poor fit even if it is a local minimum. */
  List<String> warnings(double[] x);

  /** Returns what predicts from the point {@code x}. It holds no reference to the data. */
  Predictor predictor(double[] x);

  /** Adds {@code l2 / 2} times the squared norm of the unknowns but a linear model's intercept. */
  Model withL2(double l2);

  /** Sets whether a linear model has an intercept, or {@code complete} its offsets. */
  Model withIntercept(boolean intercept);

  /** Sets the loss of {@code classify} or {@code regress}. */
  Model withLoss(Loss loss);

  /** Sets the labels that {@code classify} takes as +1; all others are −1. */
  Model withPositive(String... labels);

  /** Sets what {@code regress} divides residuals by. */
  Model withScale(double scale);

  /** Sets the rank of {@code pca}, {@code complete} or {@code sense}. */
  Model withRank(int rank);

  /** Sets the widths of the hidden layers of {@code mlp}. */
  Model withHidden(int... widths);

  /** Sets the activation of {@code mlp}. */
  Model withActivation(Activation activation);
}
