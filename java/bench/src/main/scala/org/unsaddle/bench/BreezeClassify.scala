package org.unsaddle.bench

import breeze.linalg.{DenseMatrix, DenseVector, norm}
import breeze.optimize.{DiffFunction, FirstOrderMinimizer, LBFGS}
import dev.ludovic.netlib.blas.BLAS
import java.nio.{ByteBuffer, ByteOrder}
import java.nio.file.{Files, Path}
import scala.annotation.tailrec

/** Breeze's L-BFGS on the sigmoid loss, from zero. Arguments: rows, labels, l2, eps. */
object BreezeClassify {
  private type Vec = DenseVector[Double]
  private val MostSteps = 2000
  private val MostRestarts = 10

  /** Breeze stores by columns, so each of our rows is a column of `transposed`. */
  private final class Loss(transposed: DenseMatrix[Double], y: Array[Double], l2: Double)
      extends DiffFunction[Vec] {
    var evaluations = 0

    def calculate(x: Vec): (Double, Vec) = {
      evaluations += 1
      val margins: Vec = transposed.t * x
      val slopes = new Array[Double](y.length)
      var sum = 0.0
      var i = 0
      while (i < y.length) {
        val loss = 1 / (1 + math.exp(y(i) * margins(i)))
        sum += loss
        slopes(i) = -y(i) * loss * (1 - loss) / y.length
        i += 1
      }
      val gradient: Vec = transposed * new DenseVector(slopes)
      (sum / y.length + l2 / 2 * x.dot(x), gradient + x * l2)
    }
  }

  private def readDoubles(file: String): Array[Double] = {
    val bytes = ByteBuffer.wrap(Files.readAllBytes(Path.of(file))).order(ByteOrder.nativeOrder)
    val values = new Array[Double](bytes.capacity / java.lang.Double.BYTES)
    bytes.asDoubleBuffer.get(values)
    values
  }

  def main(args: Array[String]): Unit = {
    val rows = readDoubles(args(0))
    val y = readDoubles(args(1))
    val d = rows.length / y.length
    val loss = new Loss(new DenseMatrix(d, y.length, rows), y, args(2).toDouble)
    val eps = args(3).toDouble
    val blas = BLAS.getInstance.getClass.getSimpleName
    val start = DenseVector.zeros[Double](d)
    // Breeze's own tests on the value would stop it short. A failed line search has to end the run.
    val lbfgs = new LBFGS[Vec](FirstOrderMinimizer.searchFailed[Vec], 10)

    // After a failed line search it starts again from where it is, as a user would.
    @tailrec def descend(from: Vec, restarts: Int): Vec = {
      def isEnd(state: lbfgs.State) =
        norm(state.grad) <= eps || state.searchFailed || state.iter >= MostSteps
      lbfgs.iterations(loss, from).find(isEnd) match {
        case Some(end) if end.searchFailed && restarts > 0 => descend(end.x, restarts - 1)
        case end => end.fold(from)(_.x)
      }
    }

    val began = System.nanoTime
    val x = descend(start, MostRestarts)
    val seconds = (System.nanoTime - began) / 1e9

    val point = x.toArray.mkString("[", ",", "]")
    println(s"""{"blas":"$blas","seconds":$seconds,"evaluations":${loss.evaluations},"x":$point}""")
  }
}
