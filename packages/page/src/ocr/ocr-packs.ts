import { ONNX_RUNTIME } from "@isoglot/platform/onnx";
import { ensurePack, type Pack } from "@isoglot/platform/packs";

const VERSION = "1.0.0";
/** The folder of an `@tesseract.js-data` package that holds its small, accurate model. */
export const MODEL_FOLDER = "4.0.0_best_int";

// biome-ignore format: a table reads best a row to a line
const MODELS: [model: string, reads: string, integrity: string][] = [
  ["ara", "Arabic", "sha512-bB60Av6dsv9LRUrlaM6SgnAwjUpdbanw9Jf3mbhDCZAhX7Cp8u7YjI8EWfCvMhH3R2QJT/2EA8cijqPANOhwaA=="],
  ["chi_sim", "Simplified Chinese", "sha512-iuErURkPbECDUazgsLn/r3c+tU2y5o5S/w14d0A/YiagfsjYyZKgTo75RUpsGJ311qtu0dIX4hqnXAAjmqf2CA=="],
  ["chi_tra", "Traditional Chinese", "sha512-uz0gqF7ncrJS4UTHGCkPntZXpoyo+mIg0Zs8QhF0TH3uzj2HkJpYmi8u1Pdwt2NW65UWJ51hzILWWy838da5dw=="],
  ["deu", "German", "sha512-3ter1p2gFAiCd5CMC+PodZ9YY2UDomkKj+ytlKeeZqOUmhLx1SDnYPf5zog0g5MBbxYveW+8omI3PUflqHfZ4Q=="],
  ["ell", "Greek", "sha512-cCdWHcxHupC9YltWAoscqnw1QAIo4ENgaXNNVXfN+FBvSncnx3lgnNcyRdCvGSi31buwr7vPY156WHu2Yubg4A=="],
  ["fas", "Persian", "sha512-TA2y9dabKPx5Uy9LHvsrkwljJfbyGhtHlfyLyNob6oYz2rTnj02cygUwFrGqlog5MRNSZOebJ9fzzrMuNHJSDQ=="],
  ["fra", "French", "sha512-pp58gMaoyidoBBLd5y5rnf0WW0Y1994QrGqZrYatITqIU/AReUJMykD+YY3JDgvnmgz7uAx1UmhjjuyEmV8JEA=="],
  ["heb", "Hebrew", "sha512-t70MeqlBqOsf+pINWgG32gaVsXG2LUiOFMMzeJLl+bDEjRK9nXUqF/xzl37xP2IdwZcOsd6BnQRbZDN/8AAWlA=="],
  ["hin", "Hindi", "sha512-MB6WY6g4SAtrs+Xuyz5JDDsLFCykCwIESV7M9KkyxF71bxBqhLa8e7GJi5yGa/Wl6V4nuC7LWX/EMdSyTINTvg=="],
  ["ita", "Italian", "sha512-Sx19NVYve5VAxEBDL6CWTX+evlvzV+iAS5ejJywcHVsmir/C9Tzw2fExoh97QFc06t48tYZA8VrMobsBzMAEhA=="],
  ["jpn", "Japanese", "sha512-nUq2xHUjiWE6FRqkvLIIbByLZ39B8qNaBSOnVP4XIKGPKtZ1e0hiRnK7WhPfl8A+Fe7aNE1u/QoXXUym3TbSCA=="],
  ["jpn_vert", "vertical Japanese", "sha512-xk3ZHTCFODXUH/QVVlOt9lAkis95muL+Fhqe4i6qWxySXuvUp3nDnG8TpzA63YI+RP//lXqbSCBizqvC2fJqoA=="],
  ["kir", "Kyrgyz, which also reads Russian", "sha512-XlZQuMRyS3rvpws2SejMSIwOv045ZwSl9syrrDg3ti9jU3tjl9zYegripXMvBE9cId4WQcGuwJ1i0pTEzdIuNg=="],
  ["kor", "Korean", "sha512-tepYhsYiRJ8E44R27MHxVteEDDLfYQxuvM6u4JlEHcCYqwpefvI5TGzoMgB67kunOvtyEJYtT5zfJ/6R6FVU9w=="],
  ["nld", "Dutch", "sha512-Fq9TDxewYAw3YBLqLYEu3rziNUHq0F1NnnM49vI0E5o6S2oKcirhTumGvv8ws088+li1llyKXT9nfrHuxxetHQ=="],
  ["pol", "Polish", "sha512-e9naSi/5kIXIMsymriFMUXJ2XWxRY/09qU9pkmEN28nAeMyF70EYkn4G3iHoB2oF/HNhZpy8lCIe1/I2L/BqKA=="],
  ["por", "Portuguese", "sha512-sQ7GqYUgKaMmV0vNujYoXLlXUp2e5RGGkJxQ3L59kUOaupIugLJeb1dqhrfgyb71XQw7ltdSuXdQIoaoS/rpsQ=="],
  ["spa", "Spanish", "sha512-9Ln+QKq/TNu4Hy4aOp5b4nXo9U0C6IqJMzNDpAJZe/fNtz6jXG9G/hQgR/Irxj+RGf0M7Xy1MNx1yl4wQUIfeg=="],
  ["srp", "Serbian", "sha512-C2gHOvXDTJ+Dy/q8w9VCUkg+KBc50hCbjv/1ksssoVjd7sdy56vviTzEqc5YZKPvYD81x/SeGP87xmIUtDpNyg=="],
  ["tha", "Thai", "sha512-0OzEL5P9b0PLukjrUbQUJFWC41V6Ti/Cxgm7pFJ6btk3IPS3EZc2PPjji7eFzbc/Zf7LDKxkzvlW1nd0NmrEug=="],
  ["tur", "Turkish", "sha512-510AUJda8BsgrTchfIIH1uV1wfYp28+PLy74sxSQiHM0sLv9kjbNyooxUCo/R4TOjLQY0fXQ2QWwozWlSlXrkw=="],
  ["ukr", "Ukrainian", "sha512-W/i5g9xbyBHJxklEb0mU2iLENBzU9CgXk1LVg82aQ95IaRwNFjY1z5y0vMcydEHQLx/TeawGrHiqlWoyXWCDzA=="],
  ["vie", "Vietnamese", "sha512-hFxBtxSiCw6+64uxf0psrlLvcYA5kQimYhTSx1RwjbD5jSxe1bWg3EmipAozkzELQIFAMkJC5vu+ONGRem7YLA=="],
];

/** Tesseract's models. English is part of the base install. */
export const OCR_PACKS: readonly Pack[] = MODELS.map(([model, reads, integrity]) => ({
  name: `ocr-${model}`,
  version: VERSION,
  description: `the OCR data for ${reads}`,
  sources: [
    {
      kind: "npm",
      name: `@tesseract.js-data/${model}`,
      version: VERSION,
      integrity,
      keep: (path) => path.startsWith(MODEL_FOLDER),
    },
  ],
}));

/** By Tesseract's name for the model: `jpn`, `chi_sim`. */
export function findOcrPack(model: string): Pack | undefined {
  return OCR_PACKS.find(({ name }) => name === `ocr-${model}`);
}

/** Where the models lie, in their pack and in the folder that `ocr.model_folder` names. */
export const NEURAL_FILES = {
  detector: "det/inference.onnx",
  recogniser: "rec/inference.onnx",
  characters: "rec/inference.yml",
};

const RECOGNISER = {
  kind: "hub",
  repo: "PaddlePaddle/PP-OCRv6_small_rec_onnx",
  revision: "b8f84f0b80c529de40b4fbb3544b84fa7233a513",
} as const;

export const NEURAL_OCR_PACK: Pack = {
  name: "ocr-neural",
  version: "6-small-1",
  description: "the neural OCR models (PP-OCRv6)",
  sources: [
    {
      kind: "hub",
      repo: "PaddlePaddle/PP-OCRv6_small_det_onnx",
      revision: "28fe5895c24fd108c19eb3e8479f4ab385fbfc62",
      file: "inference.onnx",
      sha256: "d73e0058b7a8086bbd57f3d10b8bcd4ff95363f67e06e2762b5e814fe9c9410e",
      as: NEURAL_FILES.detector,
    },
    {
      ...RECOGNISER,
      file: "inference.onnx",
      sha256: "5435fd747c9e0efe15a96d0b378d5bd157e9492ed8fd80edf08f30d02fa24634",
      as: NEURAL_FILES.recogniser,
    },
    {
      ...RECOGNISER,
      file: "inference.yml",
      sha256: "ab078671bb49f06228eadccd34f1bb501e157f7a047095ffb943ba81512c77d1",
      as: NEURAL_FILES.characters,
    },
  ],
  prepare: async (_folder, options) => void (await ensurePack(ONNX_RUNTIME, options)),
};
