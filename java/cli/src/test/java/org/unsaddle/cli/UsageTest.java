package org.unsaddle.cli;

import static org.junit.jupiter.api.Assertions.assertEquals;
import static org.junit.jupiter.api.Assertions.assertTrue;
import static org.unsaddle.cli.Cli.CLASSES;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.unsaddle.testing.TestFiles;

class UsageTest {
  /** The data file does not exist, so each of these must be found before it is opened. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '"',
      textBlock =
          """
          fti                                     | Did you mean 'fit'?
          fit                                     | 'MODEL', 'DATA'
          fit clasify absent                      | Did you mean 'classify'?
          fit classify absent extra               | unexpected argument 'extra'
          fit classify absent --epsh 1            | Did you mean '--eps-h'?
          fit classify absent --standardise       | Did you mean '--standardize'?
          fit classify absent --solver natsha2    | Did you mean 'natasha2'?
          fit classify absent --curvature lancos  | Did you mean 'lanczos'?
          fit classify absent --backend gpu       | auto, native, blas, java
          fit classify absent --init zeros        | Did you mean 'zero'?
          fit classify absent --parameters theory | adaptive, paper
          fit classify absent --rank 2            | classify has no option 'rank'
          fit classify absent --loss tukey        | sigmoid, logistic
          fit classify absent --eps small         | --eps takes a number, not 'small'
          fit classify absent --eps -1            | --eps must be
          fit classify absent --eps-h NaN         | --eps-h must be
          fit classify absent --l1 -1             | --l1 must be
          fit classify absent --l2 -1             | l2 must be
          fit classify absent --threads -1        | --threads must be
          fit classify absent --set step          | NAME=VALUE
          fit classify absent --set step=big      | not a number
          fit classify absent --header maybe      | yes, no
          fit classify absent --resume            | --resume needs --out
          fit classify absent --overwrite         | --overwrite needs --out
          fit classify absent --test gone         | gone: there is no such file
          fit classify absent --test-labels gone  | --test-labels needs --test
          fit pca absent --rank 2.5               | --rank takes a whole number
          fit pca absent --rank 0                 | rank must be at least 1
          fit pca absent --no-intercept           | pca has no option 'intercept'
          fit pca absent --target y               | pca does not use --target
          fit complete absent --standardize       | complete does not use --standardize
          fit mlp absent --hidden wide            | --hidden takes whole numbers
          certify pca absent                      | --at
          certify pca absent --at a --solver gd   | unknown option '--solver'
          predict nowhere absent                  | there is no such folder
          spark-fit pca absent --master local     | ./unsaddle spark-fit
          """)
  void aMistakeIsRefusedWithItsCause(String command, String cause) {
    Cli.run(command).refuses(cause);
  }

  @Test
  void aMalformedFileIsRefusedWithItsLine(@TempDir Path scratch) throws IOException {
    Path data = Files.writeString(scratch.resolve("bad.libsvm"), "1 1:1\n-1 2:1\n1 4:\n");
    Cli.run("fit classify", data).refuses("bad.libsvm, line 3");
  }

  @Test
  void aSolverThatDoesNotSuitNamesThoseThatDo() {
    Cli.run("fit classify", CLASSES, "--solver lbfgs --l1 0.1").refuses("proximal", "auto");
  }

  @Test
  void noCommandListsTheCommands() {
    Cli.run().refuses("fit", "certify", "predict", "spark-fit", "info");
  }

  @ParameterizedTest
  @ValueSource(strings = {"fit", "certify", "predict", "eig", "spark-fit", "info", "completion"})
  void helpHasAnExample(String command) {
    String help = Cli.run(command, "--help").exits(0).out();
    assertTrue(help.split("Examples?:")[1].contains("unsaddle " + command), help);
    assertEquals(help, Cli.run("help", command).exits(0).out());
  }

  @ParameterizedTest
  @ValueSource(strings = {"fit", "certify", "predict", "eig", "info"})
  void theManualNamesEveryOption(String command) throws IOException {
    String manual = Files.readString(TestFiles.root().resolve("docs/cli.md"));
    List<String> missing =
        Pattern.compile("--[a-z][a-z0-9-]+")
            .matcher(Cli.run(command, "--help").out())
            .results()
            .map(match -> match.group())
            .filter(flag -> !Pattern.compile("`" + flag + "[ `]").matcher(manual).find())
            .toList();
    assertEquals(List.of(), missing);
  }

  @Test
  void theVersionIsThatOfInfo() {
    Cli info = Cli.run("info --backend java --threads 3 --json").exits(0);
    assertEquals("unsaddle " + info.text("version") + "\n", Cli.run("--version").exits(0).out());
    assertEquals("java", info.text("backend"));
    assertEquals("portable", info.text("instructionSet"));
    assertEquals(3, info.number("threads"));
  }

  @ParameterizedTest
  @EnabledOnOs(OS.LINUX)
  @CsvSource({
    "cer, certify",
    "fit reg, regress",
    "fit pca a --ran, --rank",
    "fit pca a --solver spider-b, spider-boost",
    "fit pca a --curvature sh, shift-invert",
    "fit pca a --backend j, java",
    "fit pca a --format li, libsvm",
    "fit mlp a --activation t, tanh",
    "fit regress a --loss t, tukey",
    "fit pca a --parameters p, paper",
    "eig a --curvature la, lanczos"
  })
  void bashCompletes(String typed, String expected, @TempDir Path scratch) throws Exception {
    Path script =
        Files.writeString(scratch.resolve("script"), Cli.run("completion").exits(0).out());
    String pressTab =
        """
    source "$0"; COMP_WORDS=(unsaddle "$@"); COMP_CWORD=$#; COMP_LINE="${COMP_WORDS[*]}"
    _complete_unsaddle; echo "${COMPREPLY[@]}"
    """;
    ProcessBuilder bash = new ProcessBuilder("bash", "-c", pressTab, script.toString());
    bash.command().addAll(List.of(typed.split(" ")));
    assertEquals(expected, Cli.finish(bash.start()).out().strip());
  }

  @Test
  void quietKeepsOnlyResultsAndErrors(@TempDir Path scratch) {
    Cli fit = Cli.run("fit classify", CLASSES, "--quiet --resume --out", scratch).exits(0);
    assertEquals("", fit.err());
    assertTrue(fit.out().startsWith("Certified"));
    Cli.run("fit classify absent --quiet").refuses("absent");
  }
}
