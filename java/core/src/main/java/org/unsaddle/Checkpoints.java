package org.unsaddle;

import java.nio.file.Path;
import java.util.Objects;
import org.unsaddle.io.InputException;
import org.unsaddle.model.Model;
import org.unsaddle.model.internal.AbstractModel;
import org.unsaddle.problem.Objective;
import org.unsaddle.solver.Options;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.SolveException;
import org.unsaddle.store.internal.CheckpointedRun;
import org.unsaddle.store.internal.Folder;
import org.unsaddle.store.internal.Identity;
import org.unsaddle.store.internal.Resumption;

/**
 * Solves with a checkpoint in a folder, so that a killed run can be resumed. Immutable.
 *
 * <pre>{@code
 * Result result = Checkpoints.in(Path.of("run")).withResume(true).minimize(f, start, options);
 * }</pre>
 *
 * <p>The checkpoint is replaced atomically every few seconds and at the end. It holds the point, so
 * a resumed run may use another solver, other tolerances and another budget. To tell the objective
 * from others, a run takes a few values of it that the result does not count.
 */
public final class Checkpoints {
  private final Path folder;
  private final boolean resume;
  private final boolean overwrite;
  private final String data;

  private Checkpoints(Path folder, boolean resume, boolean overwrite, String data) {
    this.folder = folder;
    this.resume = resume;
    this.overwrite = overwrite;
    this.data = data;
  }

  /** Keeps the checkpoint in {@code folder}, which is created if need be and must hold none yet. */
  public static Checkpoints in(Path folder) {
    return new Checkpoints(Objects.requireNonNull(folder, "folder"), false, false, "");
  }

  /** {@code --resume}: goes on from the folder's checkpoint, or starts afresh if it has none. */
  public Checkpoints withResume(boolean resume) {
    return new Checkpoints(folder, resume, overwrite, data);
  }

  /** {@code --overwrite}: replaces a checkpoint that is not resumed, instead of refusing. */
  public Checkpoints withOverwrite(boolean overwrite) {
    return new Checkpoints(folder, resume, overwrite, data);
  }

  /**
   * Names the data by a hash, such as {@code Dataset.fingerprint()}. A checkpoint of other data is
   * then refused as such, however little the objective's value differs.
   */
  public Checkpoints withFingerprint(long fingerprint) {
    return new Checkpoints(folder, resume, overwrite, Identity.spell(fingerprint));
  }

  /**
   * Minimizes as {@link Unsaddle#minimize(Objective, double[], Options)} does. Budgets, counts and
   * the trace are those of this call. {@link Options#withNotes Notes} tell of resuming, and of a
   * checkpoint that could not be written, which does not end the run.
   *
   * @param start where to begin if there is no checkpoint to resume
   * @throws InputException before any work, if the folder is unwritable, too full or in use, or its
   *     checkpoint is damaged, belongs to another problem, or is neither resumed nor overwritten
   * @throws SolveException if the objective or the listener throws; the best point is saved first
   */
  public Result minimize(Objective objective, double[] start, Options options) {
    try (Folder claimed = Folder.claim(folder)) {
      Resumption resumption = Resumption.open(claimed, resume, overwrite);
      Objective kept =
          objective instanceof Model model
              ? AbstractModel.withDefaults(model, resumption.defaults())
              : objective;
      Identity identity =
          new Identity(kept instanceof Model model ? model.description() : "", data);
      return new CheckpointedRun(resumption, kept, identity, options).minimize(start);
    }
  }
}
