import * as vscode from 'vscode';
import type { Feature } from '../feature';

export const registerRename: Feature = () => vscode.Disposable.from();
