export type {
  Eigenvalue,
  IndexOrder,
  Spectrum,
  SpectrumFailure,
  SpectrumOutcome,
} from "./model.js";
export { spectrumSolver } from "./spectrum.js";
export { stencilSpectrum } from "./stencil.js";
