package org.unsaddle.model.internal;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.internal.DecimalParser;
import org.unsaddle.linalg.internal.Vectors;

/** A predictor as plain data, to be stored. The array {@code x} is the fitted point. */
public record PredictorState(
    int version,
    String model,
    Map<String, String> settings,
    Map<String, List<String>> texts,
    Map<String, double[]> arrays) {
  /** The version that this code writes and reads. */
  public static final int VERSION = 1;

  /** The name of the fitted point among the arrays. */
  public static final String POINT = "x";

  /** A state with only a point so far. */
  public static PredictorState of(String model, double[] x) {
    return new PredictorState(VERSION, model, Map.of(), Map.of(), Map.of(POINT, x));
  }

  /** This state with one more setting. */
  public PredictorState withSetting(String name, Object value) {
    return new PredictorState(
        version, model, plus(settings, name, value.toString()), texts, arrays);
  }

  /** This state with one more list of texts. */
  public PredictorState withTexts(String name, List<String> values) {
    return new PredictorState(version, model, settings, plus(texts, name, values), arrays);
  }

  /** This state with one more array. */
  public PredictorState withArray(String name, double[] values) {
    return new PredictorState(version, model, settings, texts, plus(arrays, name, values));
  }

  /** The model's name, if this release can read the state. */
  public String readableModel() {
    if (version != VERSION) {
      throw new IllegalArgumentException(
          "The saved model has version "
              + version
              + ", but this release reads version "
              + VERSION
              + ".");
    }
    return present("model", model);
  }

  /** A setting that must be there. */
  public String setting(String name) {
    return part(settings, name);
  }

  /** A setting that must be a finite number. */
  public double number(String name) {
    double value = DecimalParser.parse(setting(name));
    require(Double.isFinite(value), "'" + name + "' is not a number");
    return value;
  }

  /** A setting that must be a whole number, 0 or more. */
  public int count(String name) {
    double value = number(name);
    require(value >= 0 && value == (int) value, "'" + name + "' is not a count");
    return (int) value;
  }

  /** A setting that must be true or false. */
  public boolean flag(String name) {
    require(setting(name).matches("true|false"), "'" + name + "' is neither true nor false");
    return Boolean.parseBoolean(setting(name));
  }

  /** A list of texts that must be there, and not empty. */
  public List<String> list(String name) {
    List<String> list = part(texts, name);
    require(!list.isEmpty() && list.stream().allMatch(Objects::nonNull), "'" + name + "' is empty");
    return List.copyOf(list);
  }

  /** A copy of an array that must have {@code length} finite entries. */
  public double[] array(String name, long length) {
    double[] array = part(arrays, name);
    require(
        array.length == length, "'" + name + "' has " + array.length + " entries, not " + length);
    require(Vectors.isFinite(array), "'" + name + "' is not finite");
    return array.clone();
  }

  /** Throws with the {@code fault} unless the condition holds. */
  public static void require(boolean condition, String fault) {
    if (!condition) {
      throw damaged(fault);
    }
  }

  // A parser of damaged files leaves nulls anywhere.
  private static <T> T part(@Nullable Map<String, T> parts, String name) {
    return present(name, parts == null ? null : parts.get(name));
  }

  private static <T> T present(String name, @Nullable T value) {
    if (value == null) {
      throw damaged("'" + name + "' is missing");
    }
    return value;
  }

  private static IllegalArgumentException damaged(String fault) {
    return new IllegalArgumentException("The saved model is damaged: " + fault + ".");
  }

  private static <T> Map<String, T> plus(Map<String, T> map, String name, T value) {
    Map<String, T> longer = new LinkedHashMap<>(map);
    longer.put(name, value);
    return longer;
  }
}
