import * as vscode from 'vscode';
import type { Feature } from '../feature';

export const registerHistory: Feature = () => vscode.Disposable.from();
