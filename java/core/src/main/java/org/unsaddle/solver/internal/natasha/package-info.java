/** Allen-Zhu's Natasha and Natasha 2, with the methods that they call. */
@NullMarked
package org.unsaddle.solver.internal.natasha;

import org.jspecify.annotations.NullMarked;
