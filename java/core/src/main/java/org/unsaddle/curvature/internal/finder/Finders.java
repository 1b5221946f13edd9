package org.unsaddle.curvature.internal.finder;

import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import org.unsaddle.curvature.internal.CurvatureFinder;

/** The table of curvature finders. */
public final class Finders {
  private static final List<Entry> TABLE =
      List.of(
          new Entry("lanczos", LanczosFinder::new, LanczosFinder.PARAMETERS),
          new Entry("power", PowerFinder::new, PowerFinder.PARAMETERS),
          new Entry("oja", OjaFinder::new, OjaFinder.PARAMETERS),
          new Entry("shift-invert", ShiftInvertFinder::new, ShiftInvertFinder.PARAMETERS),
          new Entry("neon", NeonFinder::new, NeonFinder.PARAMETERS),
          new Entry("neon-plus", NeonPlusFinder::new, NeonPlusFinder.PARAMETERS),
          new Entry("neon2", Neon2Finder::new, Neon2Finder.PARAMETERS));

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
