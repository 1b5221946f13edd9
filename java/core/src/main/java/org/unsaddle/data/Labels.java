package org.unsaddle.data;

import java.math.BigInteger;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.internal.DecimalParser;
import org.unsaddle.data.internal.Dictionary;
import org.unsaddle.data.internal.Fingerprint;

/**
 * One label for each row: all numbers, or text. Numbers are compared by value, so {@code +1} and
 * {@code 1.0} are one class, which keeps the spelling met first. Integers that float64 cannot tell
 * apart, such as long ids, make the labels text, still ordered by value. Immutable.
 */
public final class Labels {
  /** Beyond this many distinct numbers, labels are measurements and their spelling is dropped. */
  private static final int MAX_SPELLINGS = 1 << 15;

  private static final Comparator<String> BY_VALUE = Labels::compareNumbers;

  /** The numbers, or for text the positions in {@link #words}. */
  private final double[] values;

  private final Map<Double, String> spellings;
  private final List<String> words;

  /** Whether the words, if any, are all numbers. */
  private final boolean numbers;

  private volatile @Nullable ClassIndex index;

  private Labels(double[] values, Map<Double, String> spellings, List<String> words) {
    this.values = values;
    this.spellings = spellings;
    this.words = words;
    numbers = areNumbers(words);
    index = ClassIndex.ifFew(values);
  }

  /** Labels from finite numbers, which are copied. */
  public static Labels of(double[] values) {
    Builder builder = builder();
    for (double value : values) {
      builder.add(value);
    }
    return builder.build();
  }

  /** Labels from integers. */
  public static Labels of(int[] values) {
    return of(Arrays.stream(values).asDoubleStream().toArray());
  }

  /** Labels as they are spelt; they are numeric if every one is a number. */
  public static Labels of(List<String> texts) {
    Builder builder = builder();
    texts.forEach(builder::add);
    return builder.build();
  }

  /** Collects labels one at a time. */
  public static Builder builder() {
    return new Builder();
  }

  /** The number of labels. */
  public int size() {
    return values.length;
  }

  /** Whether the labels are held as numbers. */
  public boolean isNumeric() {
    return words.isEmpty();
  }

  /**
   * A copy of the labels as numbers.
   *
   * @throws IllegalArgumentException if one is not a number
   */
  public double[] values() {
    if (isNumeric()) {
      return values.clone();
    }
    if (numbers) {
      double[] parsed = words.stream().mapToDouble(DecimalParser::parse).toArray();
      return Arrays.stream(values).map(position -> parsed[(int) position]).toArray();
    }
    int row = 0;
    while (Double.isFinite(DecimalParser.parse(text(row)))) {
      row++;
    }
    throw new IllegalArgumentException(
        "The labels must be numbers, but that of row " + (row + 1) + " is '" + text(row) + "'.");
  }

  /** The label of a row, as it was spelt. */
  public String text(int row) {
    return isNumeric() ? spell(values[row], spellings) : words.get((int) values[row]);
  }

  /** The distinct labels as they were spelt, ascending by value or else alphabetically. */
  public List<String> classes() {
    if (!isNumeric()) {
      return words;
    }
    double[] distinct = index().distinct();
    String[] classes = new String[distinct.length];
    for (int k = 0; k < classes.length; k++) {
      classes[k] = spell(distinct[k], spellings);
    }
    return List.of(classes);
  }

  /** For each row, the position of its label in {@link #classes()}. */
  public int[] classIndices() {
    return index().positions().clone();
  }

  /**
   * The position of a label in {@link #classes()}, or -1. A number may be spelt in any way, and
   * text in another letter case if that leaves no doubt.
   */
  public int classOf(String label) {
    String text = label.strip();
    if (isNumeric()) {
      return Math.max(-1, Arrays.binarySearch(index().distinct(), DecimalParser.parse(text) + 0.0));
    }
    int exact = Collections.binarySearch(words, text, numbers ? BY_VALUE : Dictionary.ORDER);
    if (exact >= 0) {
      return exact;
    }
    List<String> alike = words.stream().filter(text::equalsIgnoreCase).toList();
    return alike.size() == 1 ? words.indexOf(alike.get(0)) : -1;
  }

  /** A hash of the content. The spelling of numbers does not count. */
  public long fingerprint() {
    Fingerprint hash = new Fingerprint().add(words);
    for (double value : values) {
      hash.add(value);
    }
    return hash.value();
  }

  private ClassIndex index() {
    ClassIndex known = index;
    if (known == null) {
      known = ClassIndex.of(values);
      index = known;
    }
    return known;
  }

  private static boolean areNumbers(List<String> texts) {
    return texts.stream().allMatch(text -> Double.isFinite(DecimalParser.parse(text)));
  }

  private static int compareNumbers(String a, String b) {
    int order = Double.compare(DecimalParser.parse(a) + 0.0, DecimalParser.parse(b) + 0.0);
    return order == 0 && isInteger(a) && isInteger(b)
        ? new BigInteger(a).compareTo(new BigInteger(b))
        : order;
  }

  private static boolean isInteger(String text) {
    return text.matches("[-+]?\\d+");
  }

  private static String spell(double value, Map<Double, String> spellings) {
    String spelling = spellings.get(value);
    if (spelling != null) {
      return spelling;
    }
    boolean whole = value == Math.rint(value) && Math.abs(value) < 1e18;
    return whole ? Long.toString((long) value) : Double.toString(value);
  }

  /** Collects labels one at a time. Not safe for several threads. */
  public static final class Builder {
    private final Map<Double, String> spellings = new HashMap<>();
    private final Dictionary words = new Dictionary();
    private final BitSet isWord = new BitSet();

    // Numbers met lately, which need not be parsed again.
    private final String[] recentTexts = new String[32];
    private final double[] recentValues = new double[32];

    private double[] values = new double[64];
    private int size;

    private Builder() {}

    /** Adds a finite number. */
    public Builder add(double value) {
      if (!Double.isFinite(value)) {
        throw new IllegalArgumentException(
            "Labels must be finite, but that of row " + (size + 1) + " is " + value + ".");
      }
      if (size == values.length) {
        values = Arrays.copyOf(values, Math.addExact(size, size / 2));
      }
      values[size++] = value + 0.0;
      return this;
    }

    /** Adds a label as it is spelt: a number or a word. */
    public Builder add(String label) {
      int slot = label.hashCode() & (recentTexts.length - 1);
      if (label.equals(recentTexts[slot])) {
        return add(recentValues[slot]);
      }
      String text = label.strip();
      double value = DecimalParser.parse(text) + 0.0;
      String twin = Math.abs(value) >= 0x1p53 ? spellings.get(value) : null;
      if (!Double.isFinite(value) || (twin != null && compareNumbers(twin, text) != 0)) {
        isWord.set(size);
        return add(words.code(text));
      }
      if (spellings.size() < MAX_SPELLINGS) {
        spellings.putIfAbsent(value, text);
      }
      recentTexts[slot] = label;
      recentValues[slot] = value;
      return add(value);
    }

    /** Whether every label so far is a number. */
    public boolean isNumeric() {
      return isWord.isEmpty();
    }

    /** The labels added so far. */
    public Labels build() {
      double[] labels = Arrays.copyOf(values, size);
      if (isWord.isEmpty()) {
        return new Labels(labels, new HashMap<>(spellings), List.of());
      }
      for (int i = isWord.nextClearBit(0); i < size; i = isWord.nextClearBit(i + 1)) {
        labels[i] = words.code(spell(labels[i], spellings));
      }
      List<String> sorted =
          areNumbers(words.texts())
              ? words.texts().stream().sorted(BY_VALUE).toList()
              : words.sorted();
      int[] positions = words.positionsIn(sorted);
      for (int i = 0; i < size; i++) {
        labels[i] = positions[(int) labels[i]];
      }
      return new Labels(labels, Map.of(), sorted);
    }
  }
}
