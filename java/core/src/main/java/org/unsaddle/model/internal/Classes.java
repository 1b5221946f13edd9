package org.unsaddle.model.internal;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.unsaddle.data.Labels;

/** Matches labels to classes. Numbers match by value, so +1 and 1.0 are one class. */
public final class Classes {
  /** Up to this many classes are believed even if each has few rows. */
  public static final int PLAUSIBLE = 100;

  private static final int LISTED = 12;

  private Classes() {}

  /**
   * Returns +1 or −1 for each of the ascending {@code classes}.
   *
   * @param positive the labels that are +1; empty for the larger of two
   */
  public static double[] signs(List<String> classes, List<String> positive) {
    requireSeveral(classes);
    if (positive.isEmpty() && classes.size() > 2) {
      throw new IllegalArgumentException(
          "The sigmoid loss separates two classes, but the labels have "
              + classes.size()
              + " ("
              + list(classes)
              + "). Name those that count as positive (--positive, or withPositive), or use the"
              + " logistic loss, which takes any number.");
    }
    double[] signs = new double[classes.size()];
    Arrays.fill(signs, -1);
    if (positive.isEmpty()) {
      signs[1] = 1;
    }
    int[] positions = positions(classes, positive);
    for (int k = 0; k < positions.length; k++) {
      if (positions[k] < 0) {
        throw new IllegalArgumentException(
            "No row has the positive label '"
                + positive.get(k)
                + "'; the labels are "
                + list(classes)
                + ".");
      }
      signs[positions[k]] = 1;
    }
    if (withSign(classes, signs, -1).isEmpty()) {
      throw new IllegalArgumentException(
          "Every label (" + list(classes) + ") is named as positive; leave out at least one.");
    }
    return signs;
  }

  /** Throws unless there are two classes or more. */
  public static void requireSeveral(List<String> classes) {
    if (classes.size() < 2) {
      throw new IllegalArgumentException(
          "Every row has the label "
              + list(classes)
              + ", so there is nothing to separate. Check that the labels come from the right"
              + " column or file.");
    }
  }

  /** Throws if the labels are many numbers, and not all whole. */
  public static void refuseMeasurements(String model, Labels labels) {
    boolean fractions =
        labels.isNumeric() && Arrays.stream(labels.values()).anyMatch(y -> y != Math.rint(y));
    if (fractions && labels.classes().size() > PLAUSIBLE) {
      throw new IllegalArgumentException(
          model
              + " predicts classes, but the labels are "
              + labels.classes().size()
              + " different numbers ("
              + list(labels.classes())
              + "). Use regress for measurements.");
    }
  }

  /** The classes that have this sign. */
  public static List<String> withSign(List<String> classes, double[] signs, int sign) {
    List<String> chosen = new ArrayList<>();
    for (int k = 0; k < signs.length; k++) {
      if (signs[k] == sign) {
        chosen.add(classes.get(k));
      }
    }
    return List.copyOf(chosen);
  }

  /** The position of each label among the {@code classes}, or −1. */
  public static int[] positions(List<String> classes, List<String> labels) {
    Labels known = Labels.of(classes);
    int[] sorted = known.classIndices();
    int[] original = new int[sorted.length];
    for (int k = 0; k < sorted.length; k++) {
      original[sorted[k]] = k;
    }
    int[] positions = new int[labels.size()];
    for (int i = 0; i < positions.length; i++) {
      int place = known.classOf(labels.get(i));
      positions[i] = place < 0 ? -1 : original[place];
    }
    return positions;
  }

  /** The first few classes, for a message. */
  public static String list(List<String> classes) {
    String first = String.join(", ", classes.subList(0, Math.min(LISTED, classes.size())));
    return classes.size() > LISTED ? first + ", ..." : first;
  }
}
