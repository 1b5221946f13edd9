package org.unsaddle.data;

import java.util.Arrays;
import java.util.List;
import org.unsaddle.data.internal.Dictionary;
import org.unsaddle.data.internal.Fingerprint;

/**
 * Observed entries of a matrix: (user, item, value) triples, in the order given. Ids are integers
 * of any size or text, and memory follows their number. Immutable.
 */
public final class Ratings {
  private final Ids users;
  private final Ids items;
  private final int[] userIndices;
  private final int[] itemIndices;
  private final double[] values;

  private Ratings(Builder builder) {
    users = new Ids(builder.users.texts());
    items = new Ids(builder.items.texts());
    userIndices = renumber(builder.userCodes, builder.size, builder.users, users);
    itemIndices = renumber(builder.itemCodes, builder.size, builder.items, items);
    values = Arrays.copyOf(builder.values, builder.valued);
  }

  /** Ratings with integer ids, from three arrays of one length. */
  public static Ratings of(long[] users, long[] items, double[] values) {
    requireOneLength(users.length, items.length, values.length);
    Builder builder = builder();
    for (int k = 0; k < values.length; k++) {
      builder.add(Long.toString(users[k]), Long.toString(items[k]), values[k]);
    }
    return builder.build();
  }

  /** Ratings with ids as they are spelt; where all are integers, they are compared by value. */
  public static Ratings of(List<String> users, List<String> items, double[] values) {
    requireOneLength(users.size(), items.size(), values.length);
    Builder builder = builder();
    var item = items.iterator();
    for (String user : users) {
      builder.add(user, item.next(), values[builder.size]);
    }
    return builder.build();
  }

  /** Collects ratings one at a time. */
  public static Builder builder() {
    return new Builder();
  }

  /** The number of ratings. */
  public int size() {
    return userIndices.length;
  }

  /** The distinct user ids, ascending: by value if all are integers, else alphabetically. */
  public List<String> users() {
    return users.sorted();
  }

  /** The distinct item ids, ordered as those of users are. */
  public List<String> items() {
    return items.sorted();
  }

  /** The position of an id in {@link #users()}, or -1. */
  public int userIndex(String id) {
    return users.indexOf(id);
  }

  /** The position of an id in {@link #items()}, or -1. */
  public int itemIndex(String id) {
    return items.indexOf(id);
  }

  /** For each rating, the position of its user in {@link #users()}; a copy. */
  public int[] userIndices() {
    return userIndices.clone();
  }

  /** For each rating, the position of its item in {@link #items()}; a copy. */
  public int[] itemIndices() {
    return itemIndices.clone();
  }

  /** False if there are only (user, item) pairs, to be predicted. */
  public boolean hasValues() {
    return values.length == size();
  }

  /**
   * A copy of the values.
   *
   * @throws IllegalArgumentException if there are only pairs
   */
  public double[] values() {
    if (!hasValues()) {
      throw new IllegalArgumentException("The (user, item) pairs have no ratings.");
    }
    return values.clone();
  }

  /** How many ratings repeat an earlier (user, item) pair. */
  public int repeats() {
    long[] pairs = new long[size()];
    for (int k = 0; k < pairs.length; k++) {
      pairs[k] = (long) userIndices[k] << 32 | itemIndices[k];
    }
    Arrays.sort(pairs);
    int repeats = 0;
    for (int k = 1; k < pairs.length; k++) {
      repeats += pairs[k] == pairs[k - 1] ? 1 : 0;
    }
    return repeats;
  }

  /** A hash of the content. */
  public long fingerprint() {
    Fingerprint hash = new Fingerprint().add(users()).add(items());
    for (int k = 0; k < size(); k++) {
      hash.add(userIndices[k]).add(itemIndices[k]);
    }
    for (double value : values) {
      hash.add(value);
    }
    return hash.value();
  }

  private static int[] renumber(int[] codes, int size, Dictionary spellings, Ids ids) {
    int[] positions = spellings.texts().stream().mapToInt(ids::indexOf).toArray();
    int[] indices = new int[size];
    for (int k = 0; k < size; k++) {
      indices[k] = positions[codes[k]];
    }
    return indices;
  }

  private static void requireOneLength(int users, int items, int values) {
    if (users != values || items != values) {
      throw new IllegalArgumentException(
          "There are " + users + " users and " + items + " items for " + values + " values.");
    }
  }

  /** Collects ratings one at a time. Not safe for several threads. */
  public static final class Builder {
    private final Dictionary users = new Dictionary();
    private final Dictionary items = new Dictionary();
    private int[] userCodes = new int[64];
    private int[] itemCodes = new int[64];
    private double[] values = new double[64];
    private int size;
    private int valued;

    private Builder() {}

    /** Adds a rating with a finite value. */
    public Builder add(String user, String item, double value) {
      if (!Double.isFinite(value)) {
        throw new IllegalArgumentException(
            "Ratings must be finite, but number " + (size + 1) + " is " + value + ".");
      }
      add(user, item);
      values[valued++] = value;
      return this;
    }

    /** Adds a pair without a value, to be predicted. The result then has no values at all. */
    public Builder add(String user, String item) {
      if (size == userCodes.length) {
        int capacity = Math.addExact(size, size / 2);
        userCodes = Arrays.copyOf(userCodes, capacity);
        itemCodes = Arrays.copyOf(itemCodes, capacity);
        values = Arrays.copyOf(values, capacity);
      }
      userCodes[size] = users.code(user);
      itemCodes[size] = items.code(item);
      size++;
      return this;
    }

    /** The ratings added so far, of which there must be at least one. */
    public Ratings build() {
      if (size == 0) {
        throw new IllegalArgumentException("There are no ratings.");
      }
      return new Ratings(this);
    }
  }
}
