package org.unsaddle.cli.internal.options;

import java.nio.file.Path;
import org.unsaddle.cli.internal.input.Problem;
import org.unsaddle.cli.internal.terminal.TextTable;
import org.unsaddle.io.DataFiles;
import org.unsaddle.io.InputException;

/** A point from a file of any shape. */
public record PointFile(Path file, double[] values) {
  public static PointFile read(Path file) {
    return new PointFile(file, DataFiles.readVector(file));
  }

  /** The point, if it has an entry for each of the problem's unknowns. */
  public double[] pointOf(Problem problem) {
    int unknowns = problem.objective().dimension();
    if (values.length != unknowns) {
      throw new InputException(
          file.toString(),
          0,
          "it has "
              + TextTable.count(values.length, "entry", "entries")
              + ", but "
              + problem.description()
              + " has "
              + TextTable.count(unknowns, "unknown", "unknowns")
              + " on this data");
    }
    return values;
  }
}
