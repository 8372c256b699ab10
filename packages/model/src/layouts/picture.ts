export interface PictureLayout {
  kind: "page";
  medium: "picture";
}
