package org.unsaddle.problem.internal;

import java.util.function.Consumer;
import org.unsaddle.linalg.Backend;
import org.unsaddle.linalg.internal.Engine;

/**
 * What solvers and the certificate need to choose among methods.
 *
 * <p>Costs are rough nanoseconds on one nominal core, worked out from sizes and never from a clock,
 * so that a seed fixes a run. {@link #NEVER} marks what a problem cannot do.
 *
 * @param passCost a full gradient
 * @param productCost a product with the full Hessian
 * @param formCost {@link Hessian#form()}
 * @param preconditionerCost building an {@link Oracle#preconditioner}
 * @param smallestBatch the batch below which a step's O(d) overhead outweighs its terms
 * @param opening how {@code auto} best covers the first stretch
 * @param openingBatch the batch size of that stretch
 * @param intercepts the number of trailing coordinates that a proximal term leaves alone
 * @param userCode whether the derivatives are the user's, and so worth a check
 * @param remote whether every evaluation, however small, costs a round trip
 */
public record Traits(
    double passCost,
    double productCost,
    double formCost,
    double preconditionerCost,
    int smallestBatch,
    Opening opening,
    int openingBatch,
    int intercepts,
    boolean userCode,
    boolean remote) {
  /** The cost of an operation that is not offered. */
  public static final double NEVER = Double.POSITIVE_INFINITY;

  /** The cost of a multiply-add on data streamed from memory. */
  public static final double STREAMED = 0.25;

  /** The cost of a multiply-add with a scattered access. */
  public static final double SCATTERED = 1;

  /** The first stretch of {@code auto}. */
  public enum Opening {
    /** Full passes from the start. */
    NONE,
    /** Quasi-Newton steps on one fixed sample. */
    SAMPLE,
    /** Adam steps on small batches. */
    STOCHASTIC
  }

  /** A built-in problem that offers only passes and products. */
  public static Traits of(double passCost, double productCost) {
    return new Traits(passCost, productCost, NEVER, NEVER, 1, Opening.NONE, 0, 0, false, false);
  }

  /** A user's function, whose cost can only be guessed. */
  public static Traits ofUserCode(int dimension, long terms) {
    double pass = (100 + 10.0 * dimension) * (terms == Batch.UNLIMITED ? 1e4 : terms);
    return of(pass, 2 * pass).withUserCode();
  }

  /** The cost of a multiply-add inside a matrix-matrix product on {@code engine}. */
  public static double blocked(Engine engine) {
    return engine.backend() == Backend.JAVA ? 0.3 : 0.04;
  }

  /** These traits with the costs of a formed Hessian and of a preconditioner. */
  public Traits withMatrices(double form, double preconditioner) {
    return changed(
        copy -> {
          copy.formCost = form;
          copy.preconditionerCost = preconditioner;
        });
  }

  /** These traits with what suits stochastic steps. */
  public Traits withBatches(int smallest, Opening first, int firstBatch) {
    return changed(
        copy -> {
          copy.smallestBatch = smallest;
          copy.opening = first;
          copy.openingBatch = firstBatch;
        });
  }

  /** These traits with {@code count} trailing intercepts. */
  public Traits withIntercepts(int count) {
    return changed(copy -> copy.intercepts = count);
  }

  /** These traits for derivatives that the user wrote. */
  public Traits withUserCode() {
    return changed(copy -> copy.userCode = true);
  }

  /** These traits for a problem on other machines. */
  public Traits withRemote() {
    return changed(copy -> copy.remote = true);
  }

  private Traits changed(Consumer<Draft> change) {
    Draft draft = new Draft();
    change.accept(draft);
    return new Traits(
        passCost,
        productCost,
        draft.formCost,
        draft.preconditionerCost,
        draft.smallestBatch,
        draft.opening,
        draft.openingBatch,
        draft.intercepts,
        draft.userCode,
        draft.remote);
  }

  private final class Draft {
    double formCost = formCost();
    double preconditionerCost = preconditionerCost();
    int smallestBatch = smallestBatch();
    Opening opening = opening();
    int openingBatch = openingBatch();
    int intercepts = intercepts();
    boolean userCode = userCode();
    boolean remote = remote();
  }
}
