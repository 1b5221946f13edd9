/**
 * Internal: what a driver works with, and what counts and records its work. Not part of the API.
 */
@NullMarked
package org.unsaddle.solver.internal.run;

import org.jspecify.annotations.NullMarked;
