import { variant } from "./support.js";

export const CUBE = variant("bicompact-transport", {
  pde: "u_t + u_x + u_y + u_z + sigma u = 0",
  manufactured: "u = bump(x - t)^7 bump(y - t)^6 bump(z - t)^6",
});

export const RIDGES = `pde: u_x + 2 u_y = nu (u_xx + u_yy)
let: m = (1 - sqrt(1 + (4 pi nu)^2))/(2 nu)
exact: u = cos(2 pi (2 x - y)) exp(m (x + 2 y))
method: bicompact`;

export const WAVES = `pde: u_t + u_x + u_y + u_z = (u_xx + u_yy + u_zz)/10
domain: x in [0, 2], y in [0, 2], z in [0, 2], t in [0, 1/2]
exact: u = exp(-3 t/10) sin(x - t) sin(y - t) sin(z - t)
method: bicompact
step: dt = dx^2/4`;
