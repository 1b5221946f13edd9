package org.unsaddle.store.internal;

import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.jspecify.annotations.Nullable;
import org.unsaddle.data.internal.DecimalParser;
import org.unsaddle.io.InputException;
import org.unsaddle.io.internal.ReadSettings;
import org.unsaddle.problem.Objective;
import org.unsaddle.solver.Options;

/** What a folder's earlier runs left. It is read before the data, so that damage shows at once. */
public final class Resumption {
  /** The name of the checkpoint in its folder. */
  public static final String FILE = "checkpoint.bin";

  /** The version of the defaults with which a fresh run reads its data and sets its options. */
  public static final int DEFAULTS = new ReadSettings().defaults;

  private final Folder folder;
  private final @Nullable Checkpoint earlier;
  private final boolean asked;

  private Resumption(Folder folder, @Nullable Checkpoint earlier, boolean asked) {
    this.folder = folder;
    this.earlier = earlier;
    this.asked = asked;
  }

  /**
   * Reads the folder's checkpoint, if it has one and {@code resume} is set.
   *
   * @throws InputException if it is damaged, or would be lost without {@code overwrite}
   */
  public static Resumption open(Folder folder, boolean resume, boolean overwrite) {
    if (resume && folder.holds(FILE)) {
      return new Resumption(folder, CheckpointFormat.read(folder.path().resolve(FILE)), true);
    }
    if (folder.holds(FILE) && !overwrite) {
      throw new InputException(
          folder.path().toString(),
          0,
          "it holds an earlier run; go on from it with --resume, or replace it with --overwrite");
    }
    return new Resumption(folder, null, resume);
  }

  /** Whether there is a checkpoint to go on from. */
  public boolean isResuming() {
    return earlier != null;
  }

  /** How many runs came before this one. */
  public int runs() {
    return earlier == null ? 0 : earlier.runs();
  }

  /** The version of the defaults. A resumed run keeps that of the first, and so its objective. */
  public int defaults() {
    return earlier == null ? DEFAULTS : earlier.defaults();
  }

  /** The value that the earlier runs gave one of the model's numeric options. */
  public OptionalDouble number(String option) {
    String description = earlier == null ? "" : earlier.identity().objective();
    int at = description.lastIndexOf(" " + option + "=");
    return at < 0
        ? OptionalDouble.empty()
        : OptionalDouble.of(
            DecimalParser.parse(description.substring(at + option.length() + 2).split(" ", 2)[0]));
  }

  Folder folder() {
    return folder;
  }

  List<TraceRow> trace() {
    return earlier == null ? List.of() : earlier.trace();
  }

  TraceRow totals() {
    List<TraceRow> trace = trace();
    return trace.isEmpty() ? TraceRow.ORIGIN : trace.get(trace.size() - 1);
  }

  /** The point to go on from, once it is known to belong to this problem. */
  Optional<double[]> point(Objective objective, Identity identity, Options options) {
    if (earlier == null) {
      if (asked) {
        options.notes().accept("There is no checkpoint in " + folder.path() + ": starting afresh.");
      }
      return Optional.empty();
    }
    requireSame(earlier, objective, identity, options);
    TraceRow totals = totals();
    options
        .notes()
        .accept(
            String.format(
                Locale.ROOT,
                "Resuming from %s, after %.1f s and %.1f passes.",
                file(),
                totals.seconds(),
                totals.passes()));
    return Optional.of(earlier.x());
  }

  private void requireSame(Checkpoint saved, Objective objective, Identity now, Options options) {
    Identity then = saved.identity();
    ReferenceValue reference = saved.reference();
    // Without a reference value, only the texts can vouch for the problem, so both must be there.
    boolean strict = !reference.isPresent();
    if (differ(then.data(), now.data(), strict)) {
      throw foreign("other data", "the fingerprint " + then.data(), now.data());
    }
    if (differ(then.objective(), now.objective(), strict)) {
      throw foreign("another objective", then.objective(), now.objective());
    }
    if (saved.x().length != objective.dimension()) {
      throw foreign("another objective", saved.x().length + " unknowns", objective.dimension());
    }
    if (reference.isPresent()) {
      double value = ReferenceValue.valueAt(objective, reference.point(), options);
      if (!reference.agreesWith(value)) {
        boolean sameData = !now.data().isEmpty() && now.data().equals(then.data());
        throw foreign(
            sameData ? "another objective" : "another objective or other data",
            "the value " + reference.value() + " at a saved point",
            value);
      }
    }
  }

  private static boolean differ(String then, String now, boolean strict) {
    return !then.equals(now) && (strict || (!then.isEmpty() && !now.isEmpty()));
  }

  private InputException foreign(String what, String then, Object now) {
    return new InputException(
        file().toString(),
        0,
        "the checkpoint belongs to "
            + what
            + ": it has "
            + then
            + ", and this run has "
            + (now.toString().isEmpty() ? "none" : now));
  }

  private Path file() {
    return folder.path().resolve(FILE);
  }
}
