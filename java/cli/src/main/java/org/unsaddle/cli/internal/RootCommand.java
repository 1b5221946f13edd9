package org.unsaddle.cli.internal;

import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** What comes before a command's name. */
@Command(
    name = "unsaddle",
    customSynopsis = "unsaddle COMMAND [ARGUMENTS]",
    description =
        "Finds local minima of smooth nonconvex problems, and certifies them: the gradient is small and there is no negative curvature, each to a stated tolerance.",
    commandListHeading = "%nCommands:%n",
    optionListHeading = "%nOptions:%n",
    footer = {
      "",
      "Example:",
      "  unsaddle fit pca testdata/fashion-images-idx3-ubyte.gz --rank 10 --init zero",
      "",
      "Exit status: 0 certified or done, 1 not certified, 2 bad usage or input.",
      "unsaddle COMMAND --help describes a command."
    })
final class RootCommand {
  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      description = "Show this help.")
  private boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  private boolean version;
}
