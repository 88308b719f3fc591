/** The simulated traders that keep a demo market alive, and its play money. */
@NullMarked
package dev.outcry.demo;

import org.jspecify.annotations.NullMarked;
