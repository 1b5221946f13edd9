package org.unsaddle.cli.internal;

import java.nio.file.Path;
import org.unsaddle.io.DataFiles;
import org.unsaddle.io.InputException;

/** A point from a file of any shape. */
record PointFile(Path file, double[] values) {
  static PointFile read(Path file) {
    return new PointFile(file, DataFiles.readVector(file));
  }

  /** The point, if it has an entry for each of the problem's unknowns. */
  double[] pointOf(Problem problem) {
    int unknowns = problem.objective().dimension();
    if (values.length != unknowns) {
      throw new InputException(
          file.toString(),
          0,
          "it has "
              + Table.count(values.length, "entry", "entries")
              + ", but "
              + problem.description()
              + " has "
              + Table.count(unknowns, "unknown", "unknowns")
              + " on this data");
    }
    return values;
  }
}
