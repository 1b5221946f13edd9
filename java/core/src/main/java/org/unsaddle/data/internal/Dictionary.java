package org.unsaddle.data.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Numbers distinct texts in the order they are met. */
public final class Dictionary {
  /** Alphabetical order, the same in every locale, in which letter case only breaks ties. */
  public static final Comparator<String> ORDER =
      String.CASE_INSENSITIVE_ORDER.thenComparing(Comparator.naturalOrder());

  private final Map<String, Integer> codes = new HashMap<>();
  private final List<String> texts = new ArrayList<>();

  /** The code of a text, which is added if it is new. */
  public int code(String text) {
    Integer code = codes.get(text);
    if (code != null) {
      return code;
    }
    codes.put(text, texts.size());
    texts.add(text);
    return texts.size() - 1;
  }

  /** The texts, by code. */
  public List<String> texts() {
    return texts;
  }

  /** The texts in ascending order. */
  public List<String> sorted() {
    List<String> sorted = new ArrayList<>(texts);
    sorted.sort(ORDER);
    return List.copyOf(sorted);
  }

  /** For each code, the position of its text in a list of all the texts. */
  public int[] positionsIn(List<String> order) {
    int[] positions = new int[texts.size()];
    for (int i = 0; i < positions.length; i++) {
      positions[code(order.get(i))] = i;
    }
    return positions;
  }
}
