import * as vscode from 'vscode';
import type { Feature } from '../feature';

export const registerContinuity: Feature = () => vscode.Disposable.from();
