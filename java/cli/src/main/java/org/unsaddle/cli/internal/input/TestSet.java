package org.unsaddle.cli.internal.input;

import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import org.unsaddle.data.Dataset;
import org.unsaddle.data.Labels;
import org.unsaddle.data.Rows;
import org.unsaddle.io.InputException;
import org.unsaddle.model.Predictor;
import org.unsaddle.model.Score;

/** A held-out file that has been read. */
public record TestSet(Path file, Optional<Labels> labels, Function<Predictor, Score> scorer) {
  /** Finds labels that the model cannot score before the run, by scoring them on empty rows. */
  public void check(Problem problem) {
    if (labels.isEmpty()) {
      return;
    }
    Predictor untrained = problem.predictor(new double[problem.objective().dimension()]);
    try (Rows empty = Rows.sparse(1, new int[labels.get().size() + 1], new int[0], new double[0])) {
      untrained.score(Dataset.of(empty, labels.get()));
    } catch (IllegalArgumentException unfit) {
      throw new InputException(file.toString(), 0, String.valueOf(unfit.getMessage()), unfit);
    }
  }
}
