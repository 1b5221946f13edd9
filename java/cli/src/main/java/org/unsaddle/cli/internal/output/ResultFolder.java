package org.unsaddle.cli.internal.output;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.unsaddle.cli.internal.findings.Findings;
import org.unsaddle.io.DataFiles;
import org.unsaddle.model.PrincipalComponents;
import org.unsaddle.solver.Result;
import org.unsaddle.solver.TracePoint;
import org.unsaddle.store.internal.Folder;
import org.unsaddle.store.internal.ModelFile;
import org.unsaddle.store.internal.Resumption;
import org.unsaddle.store.internal.Staging;

/** The files that {@code fit} and {@code certify} leave under {@code --out}. */
public final class ResultFolder {
  public static final String RESULT = "result.json";
  static final String ESCAPE = "escape.npy";

  private static final String TRACE = "trace.csv";
  private static final String COMPONENTS = "components.npy";
  private static final String VARIANCES = "variances.npy";

  public static final List<String> FILES =
      List.of(
          RESULT,
          "x.npy",
          ModelFile.FILE,
          TRACE,
          ESCAPE,
          COMPONENTS,
          VARIANCES,
          "mean.npy",
          Findings.FILE);

  /** The checkpoint and its replacement, x.npy, and one more array such as the escape direction. */
  private static final long POINTS_ON_DISK = 4;

  private static final long TEXT_BYTES = 1 << 20;

  private ResultFolder() {}

  public static long bytesNeeded(String model, int unknowns) {
    return POINTS_ON_DISK * Double.BYTES * unknowns
        + Findings.bytesNeeded(model, unknowns)
        + TEXT_BYTES;
  }

  /** Replaces the folder's result, and removes what belonged to the one before. */
  public static void write(
      Folder folder, RunResult outcome, Findings findings, String json, Optional<ModelFile> model)
      throws IOException {
    Result result = outcome.result();
    List<String> stale = new ArrayList<>(FILES);
    if (!outcome.checkpointed()) {
      stale.add(Resumption.FILE);
    }
    try (Staging staging = folder.stage()) {
      if (model.isPresent()) {
        stageModel(staging, model.get());
      } else {
        staging.add("x.npy", out -> DataFiles.writeNpy(out, result.x()));
      }
      Optional<double[]> escape = result.escapeDirection();
      if (escape.isPresent()) {
        staging.add(ESCAPE, out -> DataFiles.writeNpy(out, escape.get()));
      }
      Optional<Staging.Content> coefficients = findings.csv();
      if (coefficients.isPresent()) {
        staging.add(Findings.FILE, coefficients.get());
      }
      staging.add(TRACE, csv(outcome.trace()));
      staging.add(RESULT, json);
      stale.removeAll(staging.names());
      staging.commit();
    }
    for (String name : stale) {
      Files.deleteIfExists(folder.path().resolve(name));
    }
  }

  /** Saves a point whose folder failed, somewhere else. Returns a sentence that says where. */
  public static String rescue(double[] x) {
    try {
      Path file = Files.createTempFile("unsaddle-x-", ".npy");
      try {
        DataFiles.writeNpy(file, x);
      } catch (IOException failure) {
        Files.delete(file);
        throw failure;
      }
      return "The point is in " + file + "; give it to --init to go on from it.";
    } catch (IOException failure) {
      return "Nor could the point go to the temporary folder; --resume takes the last checkpoint.";
    }
  }

  private static void stageModel(Staging staging, ModelFile model) throws IOException {
    model.stage(staging);
    if (model.predictor() instanceof PrincipalComponents pca) {
      staging.add(COMPONENTS, out -> DataFiles.writeNpy(out, pca.components()));
      staging.add(VARIANCES, out -> DataFiles.writeNpy(out, pca.variances()));
    }
  }

  private static String csv(List<TracePoint> trace) {
    StringBuilder text = new StringBuilder("seconds,passes,objective,gradientNorm,escapes\n");
    for (TracePoint point : trace) {
      for (double number :
          new double[] {point.seconds(), point.passes(), point.value(), point.gradientNorm()}) {
        text.append(Double.isFinite(number) ? Double.toString(number) : "").append(',');
      }
      text.append(point.escapes()).append('\n');
    }
    return text.toString();
  }
}
