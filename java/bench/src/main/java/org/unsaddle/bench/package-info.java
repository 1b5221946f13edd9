/** The parts of the benchmarks that run inside a JVM. */
@NullMarked
package org.unsaddle.bench;

import org.jspecify.annotations.NullMarked;
