export { type PictureReading, readPicture } from "./read-picture.js";
export { regionSegment, tagAddresses } from "./region-segment.js";
