package org.unsaddle.solver.internal;

import org.unsaddle.certificate.internal.Verdict;
import org.unsaddle.solver.Status;

/** How a run ends: the last verdict, under the status and the remark that the run gives it. */
record Conclusion(Verdict verdict, Status status, String remark, double eps, double epsH) {
  static Conclusion of(Verdict verdict) {
    Status status =
        switch (verdict.answer()) {
          case CERTIFIED -> Status.CERTIFIED;
          case SADDLE -> Status.SADDLE;
          case NOT_STATIONARY -> Status.NOT_STATIONARY;
          case UNDECIDED -> Status.STALLED;
          case NON_FINITE -> Status.NON_FINITE;
          case NO_MINIMUM -> Status.UNBOUNDED;
        };
    return new Conclusion(verdict, status, verdict.remark(), verdict.eps(), verdict.epsH());
  }

  Conclusion as(Status other, String otherRemark) {
    return new Conclusion(verdict, other, otherRemark, eps, epsH);
  }

  /** This conclusion with the given tolerances in place of any that no check reached. */
  Conclusion withDefaults(double otherEps, double otherEpsH) {
    return new Conclusion(
        verdict,
        status,
        remark,
        Double.isNaN(eps) ? otherEps : eps,
        Double.isNaN(epsH) ? otherEpsH : epsH);
  }
}
