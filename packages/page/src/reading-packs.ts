import type { NpmSource, Pack } from "@isoglot/platform/packs";

function library(name: string, version: string, integrity: string): NpmSource {
  return { kind: "npm", name, version, integrity, into: `node_modules/${name}` };
}

export const JAPANESE_READINGS: Pack = {
  name: "reading-ja",
  version: "1",
  description: "the dictionary for Japanese readings",
  sources: [
    library(
      "kuromoji",
      "0.1.2",
      "sha512-V0dUf+C2LpcPEXhoHLMAop/bOht16Dyr+mDiIE39yX3vqau7p80De/koFqpiTcL1zzdZlc3xuHZ8u5gjYRfFaQ==",
    ),
    library(
      "async",
      "2.6.4",
      "sha512-mzo5dfJYwAn29PeiJ0zvwTo04zj8HDJj0Mn8TD7sno7q12prdbnasKJHhkm2c1LgrhlJ0teaea8860oxi51mGA==",
    ),
    library(
      "lodash",
      "4.18.1",
      "sha512-dMInicTPVE8d1e5otfwmmjlxkZoUpiVLwyeTdUsi/Caj/gfzzblBcCE5sRHV/AsjuCmxWrte2TNGSYuCeCq+0Q==",
    ),
    library(
      "doublearray",
      "0.0.2",
      "sha512-aw55FtZzT6AmiamEj2kvmR6BuFqvYgKZUkfQ7teqVRNqD5UE0rw8IeW/3gieHNKQ5sPuDKlljWEn4bzv5+1bHw==",
    ),
    library(
      "zlibjs",
      "0.3.1",
      "sha512-+J9RrgTKOmlxFSDHo0pI1xM6BLVUv+o0ZT9ANtCxGkjIVCCUdx9alUF8Gm+dGLKbkkkidWIHFDZHDMpfITt4+w==",
    ),
    library(
      "wanakana",
      "5.3.1",
      "sha512-OSDqupzTlzl2LGyqTdhcXcl6ezMiFhcUwLBP8YKaBIbMYW1wAwDvupw2T9G9oVaKT9RmaSpyTXjxddFPUcFFIw==",
    ),
  ],
};

export const CHINESE_READINGS: Pack = {
  name: "reading-zh",
  version: "1",
  description: "the dictionary for Chinese readings",
  sources: [
    library(
      "pinyin-pro",
      "3.29.5",
      "sha512-Fk5YoRmtdHqJWqAuzYVG/NzvzeCbaG+ZEwbY6Nbps3QAIrvQQEtcm49frcyCM8i2b5najnzPDtYqrHRYTTiuwQ==",
    ),
    library(
      "opencc-js",
      "1.4.2",
      "sha512-EdcspgdROiCCZDM+jZR6Pa670xW+EW2QhctPBQ8gRjg6lrx4IHEl+2s+kt5izk/TkxVRgdWuFgaGkaEdIUfdaw==",
    ),
  ],
};

export const KOREAN_READINGS: Pack = {
  name: "reading-ko",
  version: "1",
  description: "the rules for Korean readings",
  sources: [
    library(
      "es-hangul",
      "2.4.0",
      "sha512-9ouVct+rsUw7d5+JeyEV+Lf4PAytSK4cWnLGHM4FJDyG9BS5d3iSPnEmH/rVgmSyxyps5cWZ+NeDAlJyq8eKaw==",
    ),
  ],
};

export const READING_PACKS: readonly Pack[] = [JAPANESE_READINGS, CHINESE_READINGS, KOREAN_READINGS];
