package org.unsaddle.cli;

import static org.junit.jupiter.api.Assertions.assertArrayEquals;
import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.Checkpoints;
import org.unsaddle.data.Ratings;
import org.unsaddle.io.DataFiles;
import org.unsaddle.model.Model;
import org.unsaddle.model.Models;
import org.unsaddle.model.internal.catalog.ModelTable;
import org.unsaddle.solver.Options;
import org.unsaddle.testing.TestFiles;

/** Folders that an earlier release wrote must keep opening. Never regenerate them. */
class StoredSamplesTest {
  static List<String> models() {
    return ModelTable.names();
  }

  static Path folder(String model) {
    return TestFiles.sample("stored/v1").resolve(model);
  }

  static Path data(String model) {
    return TestFiles.sample("stored")
        .resolve(
            switch (model) {
              case "complete" -> "ratings.csv";
              case "classify", "mlp" -> "table.csv";
              default -> "rows.libsvm";
            });
  }

  @ParameterizedTest
  @MethodSource("models")
  void aModelPredictsWhatItDid(String model) throws IOException {
    String[] expected = Files.readString(folder(model).resolve("predictions.txt")).split("[,\\s]+");
    String[] actual =
        Cli.run("predict", folder(model), data(model)).exits(0).out().split("[,\\s]+");
    assertEquals(expected.length, actual.length);
    for (int i = 0; i < expected.length; i++) {
      if (!expected[i].equals(actual[i])) {
        assertEquals(Double.parseDouble(expected[i]), Double.parseDouble(actual[i]), 1e-10);
      }
    }
  }

  @ParameterizedTest
  @MethodSource("models")
  void aCheckpointResumesAndTheResultKeepsItsKeys(String model, @TempDir Path out)
      throws IOException {
    Files.copy(folder(model).resolve("checkpoint.bin"), out.resolve("checkpoint.bin"));
    JsonObject then = Cli.parse(Files.readString(folder(model).resolve("result.json")));
    List<String> flags = new ArrayList<>();
    then.getAsJsonArray("arguments").forEach(word -> flags.add(word.getAsString()));
    List<String> modelFlags = flags.subList(3, flags.indexOf("--out"));

    Cli now = Cli.run("fit", model, data(model), modelFlags, "--json --resume --out", out).exits(0);
    assertEquals(1, now.number("earlierRuns"));
    assertEquals(then.get("objective").getAsDouble(), now.number("objective"), 1e-8);
    assertHasKeys(then, now.json());
    String header = Files.readAllLines(folder(model).resolve("trace.csv")).get(0);
    assertTrue(Files.readString(out.resolve("trace.csv")).startsWith(header));
  }

  /** Version 1 one-hot encoded the dates and kept the quotes; version 2 reads days. */
  @ParameterizedTest
  @ValueSource(strings = {"v1", "v2"})
  void aTableIsReadAsItWasThen(String version) throws IOException {
    Path folder = TestFiles.sample("stored").resolve(version).resolve("dated");
    Cli now = Cli.run("predict", folder, TestFiles.sample("stored/dated.csv")).exits(0);
    assertEquals("", now.err());
    assertArrayEquals(
        numbers(Files.readString(folder.resolve("predictions.txt"))), numbers(now.out()), 1e-10);
  }

  private static double[] numbers(String lines) {
    return lines.lines().mapToDouble(Double::parseDouble).toArray();
  }

  @ParameterizedTest
  @CsvSource({"regress, dated, v1, 9", "regress, dated, v2, 4", "complete, noise, v1, 660"})
  void resumingKeepsTheDefaultsOfTheFirstRun(
      String model, String name, String version, int unknowns, @TempDir Path out)
      throws IOException {
    Path folder = TestFiles.sample("stored").resolve(version).resolve(name);
    Files.copy(folder.resolve("checkpoint.bin"), out.resolve("checkpoint.bin"));
    JsonObject then = Cli.parse(Files.readString(folder.resolve("result.json")));
    List<Object> fit = List.of("fit", model, TestFiles.sample("stored/" + name + ".csv"), "--json");
    for (int run = 1; run <= 2; run++) {
      Cli now = Cli.run(fit, "--resume --out", out).exits(0);
      assertEquals(run, now.number("earlierRuns"));
      assertEquals(unknowns, now.number("unknowns"));
      assertEquals(then.get("modelOptions"), now.json().get("modelOptions"));
      assertEquals(then.get("objective").getAsDouble(), now.number("objective"), 1e-6);
    }
    assertEquals(version.equals("v2"), Cli.run(fit).number("unknowns") == unknowns);
  }

  @Test
  void javaResumesWithThoseDefaultsToo(@TempDir Path out) throws IOException {
    Files.copy(folder("noise").resolve("checkpoint.bin"), out.resolve("checkpoint.bin"));
    Ratings ratings = DataFiles.readRatings(TestFiles.sample("stored/noise.csv"));
    Model model = Models.complete(ratings);
    Checkpoints checkpoints =
        Checkpoints.in(out).withResume(true).withFingerprint(ratings.fingerprint());
    assertEquals(660, checkpoints.minimize(model, model.start(0), Options.defaults()).x().length);
  }

  private static void assertHasKeys(JsonObject then, JsonObject now) {
    for (String key : then.keySet()) {
      assertTrue(now.has(key), key);
      // A solver's own parameters depend on the course of the run.
      if (then.get(key).isJsonObject() && !key.equals("parameters")) {
        assertHasKeys(then.getAsJsonObject(key), now.getAsJsonObject(key));
      }
    }
  }
}
