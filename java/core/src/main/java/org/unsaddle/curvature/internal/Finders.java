package org.unsaddle.curvature.internal;

import java.util.List;
import java.util.Set;
import java.util.function.Supplier;

/** The table of curvature finders. */
public final class Finders {
  private static final List<Entry> TABLE =
      List.of(new Entry("lanczos", LanczosFinder::new, Set.of()));

  private Finders() {}

  /**
   * One finder.
   *
   * @param name its name on the command line
   * @param factory makes an instance for one run
   * @param parameters the names that a user may fix
   */
  public record Entry(String name, Supplier<CurvatureFinder> factory, Set<String> parameters) {}

  /** Every finder's name. */
  public static List<String> names() {
    return TABLE.stream().map(Entry::name).toList();
  }

  /** The finder called {@code name}; an unknown name lists the known ones. */
  public static Entry named(String name) {
    for (Entry entry : TABLE) {
      if (entry.name().equals(name)) {
        return entry;
      }
    }
    throw new IllegalArgumentException(
        "unknown curvature finder '" + name + "'; the finders are " + String.join(", ", names()));
  }
}
