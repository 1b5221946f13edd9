package org.unsaddle.claims;

import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.function.Supplier;

/** Runs every experiment at full size, and prints docs/papers.md. */
public final class PapersPage {
  private static final int SEEDS = 5;
  private static final int WIDTH = 100;

  private static final List<Supplier<Claim>> EXPERIMENTS =
      List.of(
          () -> GoseClaims.oneSearchWhenConvex(SEEDS),
          () -> GoseClaims.octopus(SEEDS, 2, 3, 4, 5, 10, 20, 50),
          () -> GoseClaims.oneStepLeaves(200),
          () -> GoseClaims.fewerSearches(SEEDS),
          () -> NeonClaims.nearLinearInDimension(SEEDS, 1e3, 1e4, 1e5, 1e6),
          () -> NeonClaims.againstNoisySgd(SEEDS, 1e3, 1e4, 1e5, 1e6),
          () -> NeonClaims.squareRootOfTheSteps(SEEDS, 10, 100, 1000, 10_000),
          () -> NatashaClaims.slowerGrowthInSigma(SEEDS, 4096, 16, 4, 1),
          () -> NatashaClaims.threshold(SEEDS, 4096, 1024, 256, 64, 16, 4, 1),
          () -> NatashaClaims.leavesSaddles(20),
          () -> NatashaClaims.slowerGrowthThanSgd(SEEDS, 15, 30, 60),
          () -> SpiderClaims.estimatorError(1000, 10, 20, 40),
          () -> SpiderClaims.squareRootOfTerms(SEEDS, 256, 1024, 4096, 16_384, 65_536),
          () -> SpiderClaims.onlineRate(SEEDS, 20, 40, 80, 160),
          () ->
              MechanismClaims.metric(
                  SEEDS,
                  10_000,
                  "gose-finite-sum",
                  "natasha1",
                  "natasha2",
                  "neon-scsg",
                  "spider-sfo-plus"),
          () -> MechanismClaims.retraction(SEEDS, 10_000),
          () -> MechanismClaims.neonSamples(SEEDS, 50_000, 1e-2, 1e-4, 1e-6));

  private static final String INTRODUCTION =
      """
      # The papers' claims, measured

      The five papers behind [the solvers](solvers.md) prove bounds. This page tests what they
      claim. One command runs the experiments and writes the page, in a few minutes:

      ```sh
      java/bench/papers
      ```

      Costs are evaluations of single terms: gradients, values and Hessian products. Each is the
      median of %d seeds, on the `java` back end, so none depends on the machine's speed. They leave
      out the final certificate unless the text says otherwise. An exponent is the least-squares
      slope on logarithmic axes. "Paper" parameters are the theorems' formulas, given the problem's
      true constants; "adaptive" ones are the default. Each verdict is computed from the criterion
      that its section states, and each claim that holds is also a small test in `ClaimsTest`.

      The papers prove upper bounds. A claim fails here when the advantage that the bounds suggest
      does not appear; that does not make a theorem false.
      """;

  private PapersPage() {}

  /** Prints the page on standard output, and each claim as it is measured on standard error. */
  public static void main(String[] arguments) {
    PrintStream out = new PrintStream(System.out, true, StandardCharsets.UTF_8);
    PrintStream err = new PrintStream(System.err, true, StandardCharsets.UTF_8);
    Table summary = new Table("Paper", "Claim", "Verdict", "Measured");
    StringBuilder sections = new StringBuilder();
    String paper = "";
    for (Supplier<Claim> experiment : EXPERIMENTS) {
      Claim claim = experiment.get();
      String verdict = claim.holds() ? "Holds" : "**Fails**";
      err.println(claim.paper() + ": " + claim.statement());
      summary.add(claim.paper(), claim.statement(), verdict, claim.result());
      if (!claim.paper().equals(paper)) {
        paper = claim.paper();
        sections.append("\n## ").append(paper).append('\n');
      }
      sections.append(
          Table.format(
              "\n### %s\n\n%s\n\n%s\n",
              claim.statement(), wrap(claim.experiment()), claim.table()));
    }
    out.print(Table.format(INTRODUCTION, SEEDS) + "\n" + summary + "\n" + sections);
  }

  private static String wrap(String paragraph) {
    return paragraph.replaceAll("(.{1," + WIDTH + "})(?: |$)", "$1\n").stripTrailing();
  }
}
