/**
 * What the drivers share: their numbers, their guard, and the routines that several papers call.
 */
@NullMarked
package org.unsaddle.solver.internal.driver.parts;

import org.jspecify.annotations.NullMarked;
