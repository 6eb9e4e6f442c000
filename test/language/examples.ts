const raw = String.raw;

export const ADVECTION = "pde: u_t + a u_x = 0";
export const HEAT = "pde: u_t = D u_xx";
const PLANE = "pde: u_t = u_xx + u_yy";
const WAVE = "pde: u_tt = c^2 u_xx";
const ODE = "ode: y' = f(t, y)";

/** Schemes as books, forums and programs write them, each under the plain form that it must equal. */
export const EXAMPLES: readonly { problem: string; plain: string; spellings: readonly string[] }[] = [
  {
    problem: ADVECTION,
    plain: "u[j,n+1] = u[j,n] - a dt/dx (u[j,n] - u[j-1,n])",
    spellings: [
      raw`$$U_j^{n+1} = U^n_j - \frac{ak}{h}\left(U_{j}^n - U_{j-1}^n\right). \tag{3.1}$$`,
      raw`Q_j^{n+1} = Q_j^n - {a\Delta t \over \Delta x}\left[Q_j^n - Q_{j-1}^n\right], \quad j = 1, \ldots, N`,
      raw`y_j^{m+1} = y_j^m - a\frac\tau h(y_j^m - y_{j-1}^m) + O(h^2)`,
      raw`u_n^{m+1} = u_n^m - \frac{ah}{k}(u_n^m - u_{n-1}^m)`,
      raw`u_j^{n+1} = (I - akD_-)u_j^n`,
      "uⱼⁿ⁺¹ = uⱼⁿ – a·Δt/Δx × (uⱼⁿ − uⱼ₋₁ⁿ)",
      "u(x_j, t_{n+1}) = u(x_j, t_n) - a dt/dx (u(x_j, t_n) - u(x_{j-1}, t_n))",
      "u(x, t + k) = u(x, t) - a k/h (u(x, t) - u(x - h, t))",
      "u[t+1][x] = u[t][x] - a*dt/dx*(u[t][x] - u[t][x-1]);",
      "u(j,k+1) = u(j,k) - a*delta_t/delta_x*(u(j,k) - u(j-1,k)); % upwind",
      "un[j] = u[j] - a*dt/dx*(u[j] - u[(j-1+N) % N]); // upwind",
      "u[j] = u[j] - a*dt/dx*(un[j] - un[jm1])",
      "for (j = 1; j < n; j++) v[j] = u[j] - a*dt/dx*(u[j] - u[j-1]);",
      "for n in range(nt):\n  un = u.copy()\n  for j in range(1, nx):\n    u[j] = un[j] - a*dt/dx*(un[j] - un[j-1])",
      "u[1:] -= a*dt/dx*(u[1:] - u[:-1])",
      "u = u - a*dt/dx*(u - np.roll(u, 1))",
      "u_new = u - a*dt/dx.*(u - circshift(u, 1));",
      "u = u - a*dt/dx*(u - cshift(u, shift=-1))",
    ],
  },
  {
    problem: HEAT,
    plain: "u[j,n+1] = u[j,n] + r (u[j+1,n] - 2 u[j,n] + u[j-1,n])",
    spellings: [
      "u_{j,k+1} = ru_{j-1,k} + (1-2r)u_{jk} + ru_{j+1,k}",
      "u^{n+1} = u^n + r δ² u^n",
      "u_j^{n+1} = u_j^n + r Δ_+ ∇ u_j^n",
      "u(2:end-1) = u(2:end-1) + r.*(u(3:end) - 2*u(2:end-1) ...\n + u(1:end-2));",
      "u[n+1,1:-1] = u[n,1:-1] + r*(u[n,2:] - 2*u[n,1:-1] + u[n,:-2])",
      "do j = 2, n-1\n u_new(j) = u_old(j) + r*(u_old(j+1) &\n & - 2.0d0*u_old(j) + u_old(j-1)) ! heat\nend do",
    ],
  },
  {
    problem: HEAT,
    plain: "(u[j,n+1] - u[j,n])/dt = D (u[j+1,n] - 2 u[j,n] + u[j-1,n])/dx^2",
    spellings: [
      "D_+^t u[j,n] = D D_+ D_- u[j,n]",
      raw`\frac{v_j^{n+1} - v_j^n}{k} = D \delta^2 v_j^n`,
      raw`\dfrac{w_{j,m+1} - w_{jm}}{k} = D\,\dfrac{w_{j+1,m} - 2w_{jm} + w_{j-1,m}}{h^2}`,
    ],
  },
  {
    problem: HEAT,
    plain: "u[j,n+1] - u[j,n] = mu/2 (u[j+1,n+1] - 2u[j,n+1] + u[j-1,n+1] + u[j+1,n] - 2u[j,n] + u[j-1,n])",
    spellings: [raw`\delta_t U_j^{n+\frac12} = \mu \mu_t \delta_x^2 U_j^{n+1/2}`],
  },
  {
    problem: WAVE,
    plain: "u[i,n+1] = 2 u[i,n] - u[i,n-1] + C (u[i+1,n] - 2 u[i,n] + u[i-1,n])",
    spellings: ["unew u uold", "u u_n u_nm1", "u u_1 u_2", "u2 u1 u0", "uNext u uPrev"].map((names) => {
      const [next, now, old] = names.split(" ");
      return `${next}[i] = 2*${now}[i] - ${old}[i] + C*(${now}[i+1] - 2*${now}[i] + ${now}[i-1])`;
    }),
  },
  {
    problem: ADVECTION,
    plain: "u_t[j] = -a (u[j+1] - u[j-1])/(2 dx)",
    spellings: [
      raw`\frac{du_j}{dt} = -a\frac{u_{j+1} - u_{j-1}}{2h}`,
      raw`\dot u_j = -a D_0 u_j`,
      "U_j'(t) = -a/h μδ U_j(t)",
      "du[n]/dt = -a (u[n+1] - u[n-1])/2dx",
      "dudt(j) = -a*(u(j+1) - u(j-1))/(2*dx)",
    ],
  },
  {
    problem: ADVECTION,
    plain: "(u_t[j] + 4 u_t[j+1/2] + u_t[j+1])/6 = a (u[j] - u[j+1])/dx",
    spellings: ["d/dt (u_j + 4 u_{j+1/2} + u_{j+1})/6 = -a D_+ u_j"],
  },
  {
    problem: "pde: u_t + uu_x = 0",
    plain: "u_star[j] = u[j,n] - c (u[j+1,n]^2 - u[j,n]^2)\nu[j,n+1] = (u[j,n] u[j-1,n] + u_star[j])/2",
    spellings: [
      raw`\begin{align} u^*_j &= u_j^n - c((u_{j+1}^n)^2 - (u^2)_j^n) \\ u_j^{n+1} &= \tfrac12[u_j^nu_{j-1}^n \\ &+ u_j^*] \end{align}`,
    ],
  },
  {
    problem: PLANE,
    plain: "u[i,j,n+1] = u[i,j,n] + dt/dx^2 (u[i+1,j,n] - 2u[i,j,n] + u[i-1,j,n]) + dt/dy (u[i,j+1,n] - u[i,j,n])",
    spellings: [
      "u[1:-1,1:-1] = un[1:-1,1:-1] + dt/dx**2*(un[1:-1,2:] - 2*un[1:-1,1:-1] + un[1:-1,:-2]) + dt/dy*(un[2:,1:-1] - un[1:-1,1:-1])",
      raw`u_{ij}^{n+1} = (1 + \frac{\tau}{h_1^2} δ_x^2 + \frac{\tau}{h_2} Δ_{+y}) u_{i,j}^n`,
    ],
  },
  {
    problem: "pde: h_t + u_x = 0, u_t + h_x = 0",
    plain: "u[i,n+1] = u[i,n] - c (h[i+1,n] - h[i,n])\nh[i,n+1] = h[i,n] - c (u[i,n+1] - u[i-1,n+1])",
    spellings: ["u[i] -= c*(h[i+1] - h[i])\nh[i] -= c*(u[i] - u[i-1])"],
  },
  {
    problem: "pde: D = u_x",
    plain: "D[i-1]/4 + D[i] + D[i+1]/4 = 3 (u[i+1] - u[i-1])/(4 dx)",
    spellings: [raw`\frac14 f'_{i-1} + f'_i + \frac14 f'_{i+1} = \frac32 \frac{f_{i+1} - f_{i-1}}{2h}`],
  },
  {
    problem: ODE,
    plain: "y[n+1] = y[n] + dt f(t, y[n])",
    spellings: ["w_{i+1} = w_i + hf(t, w_i)", "Y^{n+1} = Y^n + kf(t, Y^n)", "ynew = y + dt*f(t, y)", "y += h*f(t, y)"],
  },
];

export function schemeFile(problem: string, scheme: string): string {
  return `${problem}\nscheme: ${scheme.replaceAll("\n", "\n  ")}`;
}
