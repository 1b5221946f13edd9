package org.unsaddle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;

import com.google.gson.JsonObject;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.unsaddle.model.internal.catalog.ModelTable;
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
