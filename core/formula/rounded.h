// Functions of constants. A formula may compare their results, as in 27**(1/3) == 3, so each gives the double
// that is nearest to the true value. The C library nearly always does too, but its bits depend on the machine.
#pragma once

namespace nashlag::formula {

// Each is NaN or infinite where it has no finite, real value.
double rounded_exp(double x);
double rounded_log(double x);
double rounded_power(double base, double exponent);
double rounded_tanh(double x);
/// sin(x + quarters * pi / 2). Beyond |x| = 1e15, it is only as good as `sine_of`.
double rounded_sine(double x, int quarters);

}  // namespace nashlag::formula
