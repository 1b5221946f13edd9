package org.unsaddle.curvature.internal.eigen;

/** Counts products, and ends a search whose budget is spent. */
final class Budget {
  private final Request request;
  private final long started = System.nanoTime();
  private long limit;
  private long products;

  /** Unwinds a search; the message is a clause that says why. */
  static final class Stop extends RuntimeException {
    private static final long serialVersionUID = 1;

    Stop(String reason) {
      super(reason, null, false, false);
    }
  }

  Budget(Request request) {
    this.request = request;
    limit = request.maxProducts();
  }

  /** Allows {@code more} further products, unless the user has set a budget. */
  void limitByDefault(double more) {
    if (request.maxProducts() == Long.MAX_VALUE && Double.isInfinite(request.maxSeconds())) {
      limit = products + (long) more;
    }
  }

  /** Books a product that is about to happen. */
  void spend() {
    if (products >= limit) {
      throw new Stop("the budget of " + limit + " products is spent");
    }
    check();
    products++;
  }

  /** Stops if time is up or the caller has cancelled. */
  void check() {
    if (Thread.currentThread().isInterrupted() || request.cancelled().getAsBoolean()) {
      throw new Stop("the search was cancelled");
    }
    if (seconds() >= request.maxSeconds()) {
      throw new Stop("the budget of " + request.maxSeconds() + " s is spent");
    }
  }

  long products() {
    return products;
  }

  double seconds() {
    return (System.nanoTime() - started) * 1e-9;
  }
}
